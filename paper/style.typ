// The look of the report. The text is as wide as a figure, so figures appear at their own size.

#let article(title, body) = {
  set document(title: title, author: "The gradedmeta project", date: none)
  set page(paper: "a4", margin: (x: (210mm - 6.9in) / 2, y: 19mm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.6em, spacing: 0.95em)
  set heading(numbering: "1.1")
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11pt)
  set math.equation(numbering: "(1)", supplement: none)
  show ref: it => if it.element != none and it.element.func() == math.equation [(#it)] else { it }
  set figure(gap: 0.5em, placement: top)
  set place(clearance: 1.4em)
  show figure.caption: it => block(width: 100%, sticky: it.kind == table, align(left, text(size: 9.3pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.where(kind: table): set block(breakable: true)
  show figure: set block(spacing: 1.3em)
  show bibliography: set text(size: 9pt)
  show bibliography: set par(spacing: 0.6em, leading: 0.5em)

  // The font's own raised digits are too small to read.
  let lowered = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".clusters().zip("−0123456789".clusters()).to-dict()
  show regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"): it => super(
    typographic: false, size: 0.75em, it.text.clusters().map(c => lowered.at(c)).join(),
  )

  align(center)[
    #text(size: 17pt, weight: "bold", title)

    The gradedmeta project
  ]
  body
}

// Lettered sections, whose figures and tables are numbered apart and stay where they are put.
#let appendices(body) = {
  set heading(numbering: "A.1", supplement: [Appendix])
  set figure(numbering: n => "S" + str(n), placement: none)
  show figure: set block(spacing: 1.6em)
  for each in (heading, figure.where(kind: image), figure.where(kind: table)) {
    counter(each).update(0)
  }
  body
}

// An image at its own size, unless that would leave its caption no room on the page.
#let fitted(file, tallest: 205mm) = context {
  if measure(image(file)).height > tallest { image(file, height: tallest) } else { image(file) }
}

// A figure of results/figures, over its caption.
#let plot(name, caption) = [#figure(fitted(name + ".pdf"), kind: image, caption: caption) #label(name)]

#let results-table(widths, aligns, header, rows, caption, size: 9pt, ruled: false, floats: true) = {
  // A table that may outgrow a page must be free to break, which a float is not.
  let letters = rows.flatten().filter(each => type(each) == str).map(str.len).sum(default: 0)
  let is-long = rows.len() > 30 or letters > 3500
  let body = block(breakable: is-long, {
    set text(size: size, hyphenate: false)
    set par(justify: false, leading: 0.4em)
    // A very long word may break, or it would run out of its column.
    show regex("\S{25,}"): it => it.text.clusters().chunks(8).map(array.join).map(box).join()
    table(
      columns: widths,
      align: aligns,
      inset: (x: if size < 9pt { 3.5pt } else { 5pt }, y: 2.8pt),
      stroke: (_, y) => if y > 1 and ruled { (top: 0.3pt + luma(190)) },
      table.hline(stroke: 0.7pt),
      table.header(..header.map(strong), table.hline(stroke: 0.4pt)),
      ..rows.flatten().map(entry => table.cell(breakable: false, entry)),
      table.hline(stroke: 0.7pt),
    )
  })
  figure(body, caption: caption, ..if is-long or not floats { (placement: none) })
}

#let loc = math.op("loc")
#let Ta = $T slash alpha$  // the one number that stands for the material
