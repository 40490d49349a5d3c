# Octave's n4sid beside port-fit, from the ports alone. It needs Octave with its control package:
#   phdmd run experiments/configs/n4sid.yaml --allow-commands
name: n4sid
model: {type: mass-spring-damper, cells: 3, ports: 2}
training:
  input: ["binary(t, 1, 1)", "binary(t, 1, 2)"]
  sampling: held
  duration: 249.75
  step: 0.25
  relative-noise: 0.05
hide-states: true
order: 6
solvers:
  - port-fit
  - {type: command, label: n4sid, script: ../../scripts/examples/octave_n4sid.m}
metrics: [h2]
repetitions: 10
seed: 42
