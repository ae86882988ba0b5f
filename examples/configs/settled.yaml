# How to state what the paper's authors did, so that the ledger stops guessing:
#   gradedmeta run --config examples/configs/settled.yaml results/tables/claims.csv
# THESE VALUES ARE ONLY AN ILLUSTRATION. We do not know the authors' choices.

readings:
  known: [trigonometric, convention, detuning, box, range]
  trigonometric: 1 - cos(pi * x / 4)  # h(x), placed on the ramp by the convention
  box: true                           # false stands for the whole line, at the detuning below

monotonic:
  convention: shifted
  detuning: 0

periodic:
  half_length: 3.141592653589793

paper_range:
  t_min: 1e-3
  t_max: 0.2
