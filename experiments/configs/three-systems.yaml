# Three systems under two levels of noise, to compare methods that use the states. To join with your own:
#   phdmd run experiments/configs/three-systems.yaml --add-solver mine.py
name: three-systems
problems:
  - label: chain
    model: {type: mass-spring-damper, cells: 3}
    training: {input: ["multisine(t, 0.02, 1, 20, 1)"], duration: 40, step: 0.04}
    testing: {input: ["sawtooth(t, 2)"], duration: 10, step: 0.04}
  - label: ladder
    model: {type: rcl-ladder, cells: 3}
    training: {input: ["multisine(t, 0.02, 1, 20, 1)"], duration: 40, step: 0.04}
    testing: {input: ["sawtooth(t, 2)"], duration: 10, step: 0.04}
  - label: long chain
    model: {type: mass-spring-damper, cells: 20, ports: 2}
    training: {input: ["multisine(t, 0.01, 0.5, 20, 1)", "multisine(t, 0.01, 0.5, 20, 2)"], duration: 100, step: 0.1}
    testing: {input: ["sawtooth(t, 10)", "sin(t)"], duration: 50, step: 0.1}
    order: 12
solvers:
  - phdmd
  - oi
  - {type: oi, label: ridge, regularisation: auto}
  - dmd
diagnose: false
sweep:
  training.relative-noise: [0.001, 0.01]
repetitions: 20
seed: 42
save: [figures]
