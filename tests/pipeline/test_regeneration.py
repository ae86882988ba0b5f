"""What reruns after each kind of change."""

import pytest

CONFIG = "my study/config.yaml"
LAST = {"paper", "manifest"}
SWEEPS = {"sweep_symmetric", "sweep_monotonic", "sweep_periodic"}


def solving(rules):
    """Less the rules that only pass results on."""
    passing = {"gather", "collect", "pool", "claims", "latex_table", *LAST}
    return {rule for rule in rules if rule not in passing and not rule.startswith("figure_")}


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run()


def test_a_deleted_figure(built, edit):
    edit("results/figures/fig4_bands.png", None)
    assert set(built.pending()) == {"figure_fig4_bands", *LAST}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("defect: {epsilon: 0.1}", {"defect_mode", "figure_fig2_defect_mode"}),
        ("geometries: {strength: 0.3}", {"geometries", "figure_fig3_geometries"}),
        (
            "ties: {tolerance: 0.05}",
            {"figure_fig5_symmetric", "figure_fig6_monotonic", "figure_winner_map"},
        ),
        (
            "sensitivity: {half_lengths: [3]}",
            {"sensitivity", "readings", "claims", "latex_table"},
        ),
        ("# a comment", None),
    ],
)
def test_one_config_key(built, edit, line, expected):
    edit(CONFIG, lambda text: text + line)
    assert set(built.pending()) == (expected | LAST if expected else set())


def test_the_detuning_leaves_the_other_views_alone(built, edit):
    edit(CONFIG, lambda text: text + "monotonic: {detuning: 0.2}")
    assert SWEEPS & set(built.pending()) == {"sweep_monotonic"}


@pytest.mark.parametrize(
    ("file", "how"),
    [
        (CONFIG, lambda text: text.replace("[linear,", "[x^4, linear,")),
        ("my study/measured.txt", lambda text: text.replace("0.45", "0.55")),
    ],
)
def test_one_gradient_reruns_only_its_own_sweeps(built, edit, file, how):
    edit(file, how)
    pending = built.pending()
    assert [pending[rule] for rule in SWEEPS] == [1, 1, 1]
    assert not {"cell_problem", "coefficients", "cylinder_gap"} & set(pending)


def test_a_material_reruns_only_its_devices(built, edit):
    edit("examples/steel_epoxy.yaml", lambda text: text.replace("steel", "iron"))
    pending = built.pending()
    assert solving(pending) and all("device" in rule for rule in solving(pending))
    assert pending["device"] == 1


def edited(built, edit, module):
    edit(f"workflow/gradedmeta/{module}.py", lambda text: text + "\n# edited\n")
    return set(built.pending())


def test_editing_the_solver(built, edit):
    pending = edited(built, edit, "_envelope/transfer")
    assert pending >= {"sweep_symmetric", "sweep_monotonic", "slope_fit", "design"}
    assert not pending & {"cell_problem", "coefficients", "cylinder_gap", "figure_fig4_bands"}


def test_editing_the_finite_elements(built, edit):
    pending = edited(built, edit, "_kinds/crystal/meshes")
    gates = {"validate_cells", "validate_cylinders"}
    assert pending >= {"cell_problem", "cells_2d", "validate_devices", *gates}
    # Any rule that reads a material reruns too, since a crystal carries its own second method.
    assert not pending & {*SWEEPS, "coefficients", "slope_fit", "readings", "regimes"}


def test_editing_one_figure(built, edit):
    assert edited(built, edit, "_replication/figures/fig7_slope") == {"figure_fig7_slope", *LAST}


def test_editing_the_style_solves_nothing(built, edit):
    pending = edited(built, edit, "_plots/style")
    assert solving(pending) == set()
    assert len(pending - LAST) == len(list(built.results.glob("figures/*.pdf")))


def test_editing_the_prose(built, edit):
    edit("paper/model.typ.j2", lambda text: text + "More.")
    assert set(built.pending()) == LAST


def test_a_figure_outside_the_report_is_drawn_on_request_and_then_kept_fresh(project):
    figure = "results/figures/full_wave_error.pdf"
    assert "figure_full_wave_error" not in project.pending()
    project.run(figure)
    (project.folder / figure).write_text("spoilt")
    assert "figure_full_wave_error" in project.pending()


def test_a_panel_waits_for_the_finite_elements_gate(built, edit):
    edit("results/validation/channel.csv", None)
    assert {"panel", "published"} <= set(built.pending())
