# A rule for each figure. Each names the tables that it draws. Its function is `draw` in the module
# of its own name, unless `drawing` names another module and function.

NAMES = [each["name"] for each in GRADIENTS]
TIES = {"names": NAMES, "ties": settings["ties"]["tolerance"]}

FIGURES = {
    "fig1_arrays": {
        "drawing": ("_replication.figures.arrays", "fig1_arrays"),
        "caption": "Two graded arrays of cylinders, and the band gap against the separation.",
        "tables": {"gaps": "data/cylinder_gap", "arrays": "data/cylinder_arrays"},
        "gates": ["cylinders"],
    },
    "fig2_defect_mode": {
        "drawing": ("_replication.figures.two_phase", "fig2_defect_mode"),
        "caption": "The full-wave defect mode under its homogenised envelope.",
        "tables": {"mode": "data/defect_mode"},
    },
    "fig3_geometries": {
        "drawing": ("_replication.figures.arrays", "fig3_geometries"),
        "caption": "Graded combs and gratings, with the gradient dashed.",
        "tables": {"geometries": "data/geometries"},
    },
    "fig4_bands": {
        "drawing": ("_replication.figures.two_phase", "fig4_bands"),
        "caption": "Bands of the two-phase cell, and T against the contrast.",
        "tables": {"bands": "data/bands", "edges": "data/edges", "scan": "data/contrast_scan"},
        "gates": ["coefficients"],
    },
    "fig5_symmetric": {
        "drawing": ("_replication.figures.comparison", "symmetric"),
        "caption": "Symmetric gradients: their modes, their localisation and the winner.",
        "tables": {
            "modes": "data/modes/symmetric",
            "widths": "data/modes/symmetric_widths",
            "sweep": "data/symmetric",
            "regimes": "tables/regimes",
        },
        "options": TIES,
        "gates": ["closed_forms"],
    },
    "fig6_monotonic": {
        "drawing": ("_replication.figures.comparison", "monotonic"),
        "caption": "Monotonic gradients, at a fixed detuning and in the periodic box.",
        "tables": {
            "modes": "data/modes/monotonic",
            "widths": "data/modes/monotonic_widths",
            "sweep": "data/monotonic",
            "box_modes": "data/modes/periodic",
            "box_widths": "data/modes/periodic_widths",
            "box_sweep": "data/periodic",
            "regimes": "tables/regimes",
        },
        "options": TIES,
        "gates": ["closed_forms", "fourier"],
    },
    "fig7_slope": {
        "caption": "Localisation against the slope at the turning point, with the fit.",
        "tables": {"points": "data/slopes", "fits": "tables/slope_fit"},
        "options": {"names": NAMES},
    },
    "orders": {
        "caption": "The order of the monotonic gradients, by T/alpha, convention and box.",
        "tables": {"fits": "tables/slope_fit", "cases": "tables/sensitivity"},
        "options": {"names": NAMES},
    },
    "cell_modes": {
        "caption": "The standing wave and the guided band of each grating and comb.",
        "tables": {
            key: [f"data/cells/{cell}/{table}" for cell in CELLS]
            for key, table in [("fields", "field"), ("outlines", "outline"), ("bands", "band")]
        },
        "gates": ["cells_2d"],
    },
    "trapped_2d": {
        "caption": "The mode that each graded grating and comb traps, and its predicted envelope.",
        "tables": {"points": [f"data/cells/{cell}/trapped_field" for cell in CELLS]},
        "gates": ["cells_2d"],
    },
    "full_wave_error": {
        "caption": "The error of homogenisation against epsilon.",
        "tables": {"cases": "tables/full_wave"},
    },
    "approximations": {
        "caption": "The WKB and Airy approximations over the true mode.",
        "tables": {"samples": "data/approximations"},
    },
    "convergence": {
        "caption": "How the two solvers converge.",
        "tables": {"errors": "data/convergence"},
        "options": {"names": NAMES},
        "gates": ["fourier"],
    },
    "winner_map": {
        "drawing": ("_replication.figures.maps", "winner_map"),
        "caption": "The monotonic winner over T/alpha and detuning.",
        "tables": {"points": "data/winner_map"},
        "options": TIES,
    },
    "peak_widths": {
        "caption": "A peak's width against the slope, for three ways of stopping a wave.",
        "tables": {"points": "data/peak_widths"},
        "gates": ["duct", "twoport"],
    },
    "limits": {
        "caption": "Each gradient's share of the bound on any design.",
        "tables": {"shares": "data/shares", "bounds": "data/bounds"},
        "options": {"names": NAMES},
    },
    "metrics": {
        "caption": "The winner by each measure of localisation.",
        "tables": {"metrics": "data/metrics"},
        "options": {"names": NAMES},
        "gates": ["closed_forms"],
    },
}
if DESIGNS:
    FIGURES["designs"] = {
        "drawing": ("_plots.modes", "draw"),
        "caption": "The best profiles under a limit on the slope, checked by full-wave stacks.",
        "tables": {"fields": [f"designs/{name}/field" for name in DESIGNS]},
    }


def of_each(devices, *tables):
    """Some tables of each of some devices, under keys that count the devices."""
    return {
        "tables": {
            f"{table}{k}": f"devices/{name}/{table}"
            for k, name in enumerate(devices)
            for table in tables
        },
        "options": {"names": [device["name"] for device in devices.values()]},
        "gates": kinds(devices.values()),
    }


FIGURES["array_fields"] = {
    "caption": "The full wave in the two arrays of figure 1.",
    "tables": {
        "fields": "data/array_fields",
        "waves": "data/array_waves",
        "arrays": "data/cylinder_arrays",
    },
    "gates": ["crystal"],
}
if DEVICES:
    FIGURES["rainbows"] = {
        "caption": "Each device to scale, over its rainbow.",
        **of_each(DEVICES, "sketch", "rainbow"),
    }
    FIGURES["rankings"] = {
        "caption": "How the gradients rank in each device, by each measure.",
        "tables": {"measures": "data/device_measures"},
        "gates": kinds(DEVICES.values()),
    }
if PROBLEMS:
    FIGURES["gradings"] = {
        "caption": "The monotone gradings that are best for each measure.",
        "tables": {f"profile{k}": f"devices/{each}/profile" for k, each in enumerate(PROBLEMS)},
        "options": {
            "problems": [[device["name"], measure] for device, measure in PROBLEMS.values()]
        },
        "gates": kinds(device for device, _ in PROBLEMS.values()),
    }
if ERRING := {name: device for name, device in DEVICES.items() if device["errs"]}:
    FIGURES["part_errors"] = {
        "caption": "The gradients' measures when every part has an error.",
        **of_each(ERRING, "builds", "ranking"),
    }
if MAPS:
    FIGURES["trust_map"] = {
        "drawing": ("_replication.figures.maps", "trust_map"),
        "caption": "Where the model's width and its winner can be trusted.",
        "tables": {"points": "data/trust_winners"},
        "options": {
            "maps": [{k: each[k] for k in ("name", "cells", "depths")} for each in MAPS.values()]
        },
    }
if LAW:
    FIGURES["law_map"] = {
        "drawing": ("_replication.figures.law", "law_map"),
        "caption": "The gradient that absorbs most, against the source and the resonators' strength.",
        "tables": {"points": [f"data/law/{name}/points" for name in LAW]},
        "options": {"names": NAMES},
        "gates": kinds(LAW.values()),
    }
    FIGURES["law_designs"] = {
        "drawing": ("_replication.figures.law", "law_designs"),
        "caption": "The named gradients, the water-filled design, a searched one and the ceiling.",
        "tables": {"values": "data/law_designs", "tunings": "data/law_tunings"},
        "options": {"names": NAMES},
        "gates": kinds(LAW.values()),
    }
for name in PANELS:
    FIGURES[f"panel_{name}"] = {
        "drawing": ("_replication.figures.device_extras", "panel"),
        "caption": "A designed panel: its drawing, its absorption and its tunings.",
        "tables": {table: f"panels/{name}/{table}" for table in ("outline", "spectrum", "parts")},
    }
for name, device in DEVICES.items():
    FIGURES[f"device_{name}"] = {
        "drawing": ("_plots.device", "draw"),
        "caption": "A device: the full-wave field beside the prediction.",
        "tables": {
            table: f"devices/{name}/{table}"
            for table in ("field", "spectrum", "rainbow", "sketch", "plane")
        }
        | {"samples": f"devices/{name}/builds"},
        "gates": kinds([device]),
    }

EXTRAS = {
    "model_extras": [
        "approximations",
        "convergence",
        "full_wave_error",
        "limits",
        "metrics",
        "orders",
    ],
    "device_extras": ["array_fields", "gradings", "part_errors", "rankings"],
    "planar_extras": ["cell_modes", "trapped_2d"],
}
MODULES = {stem: file for file, stems in EXTRAS.items() for stem in stems}
# The report does not show these, so they are drawn only when a target asks for them.
ON_REQUEST = {*MODULES, "designs"}
ALWAYS = "device_", "panel_"  # not shown either, but they belong with their tables
SHOWN = [stem for stem in FIGURES if stem not in ON_REQUEST and not stem.startswith(ALWAYS)]

for stem, figure in FIGURES.items():
    file, function = (MODULES[stem], stem) if stem in MODULES else (stem, "draw")
    drawing = figure.get("drawing", (f"_replication.figures.{file}", function))

    rule:
        name:
            f"figure_{stem.replace('-', '_')}"
        input:
            **{
                key: expand("results/{table}.csv", table=table)
                for key, table in figure["tables"].items()
            },
            gates=passed(*figure.get("gates", [])),
        output:
            pdf=f"results/figures/{stem}.pdf",
            png=report(f"results/figures/{stem}.png", caption=CAPTION, category="Figures"),
        # Figures are short and many, so they fill the cores while the last solvers finish.
        # Those that the report does not wait for come last, beside the typesetting.
        priority: -1 if stem in SHOWN else -2
        params:
            drawing=drawing,
            options=lambda wildcards, given=figure.get("options", {}): inert(given),
            dpi=settings["figures"]["dpi"],
            caption=figure["caption"],
            module=fingerprint(PACKAGE / f"{drawing[0].replace('.', '/')}.py"),
        script:
            "../scripts/figure.py"
