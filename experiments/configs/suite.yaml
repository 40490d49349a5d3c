# The standard comparison: each family of benchmarks without noise and with 1% of it, from states, from ports alone and
# from a frequency response, and a chain under noise that is not white. Where no input is given, a benchmark brings its own.
# To join with your own method:
#   phdmd run experiments/configs/suite.yaml --add-solver mine.py
# Cite it with its version, which rises whenever a problem or a solver changes.
name: suite
version: "2"
solvers:
  - &tuned {type: phdmd, label: tuned-phdmd, tune: true, offsets: none, delay: 0, outliers: keep}
  - phdmd
  - {type: oi, label: tuned-oi, tune: true, offsets: none, delay: 0, outliers: keep}
  - oi
  - {type: oi, label: ridge, regularisation: auto}
  - dmd
metrics: [h2]
diagnose: false
repetitions: 14
seed: 42
save: [figures]
problems:
  # All states are fitted.
  - {label: chain, model: mass-spring-damper, repetitions: 1}
  - {label: noisy chain, model: mass-spring-damper, training: &noisy {relative-noise: 0.01}}
  - {label: circuit of index 1, model: {type: rcl-circuit, cells: 5, index: 1}, repetitions: 1}
  - {label: noisy circuit of index 1, model: {type: rcl-circuit, cells: 5, index: 1}, training: *noisy}
  - {label: circuit of index 2, model: {type: rcl-circuit, cells: 5, index: 2}, repetitions: 1}
  - {label: noisy circuit of index 2, model: {type: rcl-circuit, cells: 5, index: 2}, training: *noisy}
  - {label: pipe, model: {type: wave-network, elements: 5}, repetitions: 1}
  - {label: noisy pipe, model: {type: wave-network, elements: 5}, training: *noisy}
  - {label: random, model: random, training: {duration: 40}, repetitions: 1}
  - {label: noisy random, model: random, training: {duration: 40, relative-noise: 0.01}}

  # Far fewer states are fitted than the system has.
  - {label: ladder, model: {type: rcl-ladder, cells: 20}, order: 8, training: {duration: 250}, repetitions: 1}
  - {label: noisy ladder, model: {type: rcl-ladder, cells: 20}, order: 8, training: {duration: 250, relative-noise: 0.01}}
  - {label: triple chain, model: {type: triple-chain, cells: 10}, order: 8, training: {duration: 150}, repetitions: 1}
  - {label: noisy triple chain, model: {type: triple-chain, cells: 10}, order: 8, training: {duration: 150, relative-noise: 0.01}}

  # The same, scored on other inputs: these have no H2 norm, or one that lies mostly beyond the excited band.
  - {label: heat, model: {type: heat, cells: 6}, order: 6, metrics: [trajectory], training: {duration: 2}, repetitions: 1}
  - {label: noisy heat, model: {type: heat, cells: 6}, order: 6, metrics: [trajectory], training: {duration: 2, relative-noise: 0.01}}
  - {label: wave, model: {type: lossless-wave, cells: 6}, order: 10, metrics: [trajectory], repetitions: 1}
  - {label: noisy wave, model: {type: lossless-wave, cells: 6}, order: 10, metrics: [trajectory], training: *noisy}
  - {label: elasticity, model: {type: elasticity, cells: 4, ports: 1, mass-damping: 0.2}, order: 10, metrics: [trajectory], repetitions: 1}
  - {label: noisy elasticity, model: {type: elasticity, cells: 4, ports: 1, mass-damping: 0.2}, order: 10, metrics: [trajectory], training: *noisy}
  - label: poroelastic
    model: {type: poroelastic, cells: 4}
    training: {duration: 0.5}
    testing: {duration: 0.5}
    order: 8
    reduction: energy
    metrics: [trajectory]
    repetitions: 1
  - label: noisy poroelastic
    model: {type: poroelastic, cells: 4}
    training: {duration: 0.5, relative-noise: 0.01}
    testing: {duration: 0.5}
    order: 8
    reduction: energy
    metrics: [trajectory]

  # From the inputs and outputs alone. Each method chooses its order.
  - label: ports of a chain
    model: mass-spring-damper
    hide-states: true
    solvers: &ports [*tuned, free-port-fit, subspace]
    repetitions: 1
  - {label: noisy ports of a chain, model: mass-spring-damper, training: *noisy, hide-states: true, solvers: *ports}
  - {label: noisy ports of a circuit, model: {type: rcl-circuit, cells: 2}, training: *noisy, hide-states: true, solvers: *ports}

  # The same, from 4,000 samples of two masses under noise that is not white. The unknown force acts on the second mass.
  - label: ports with coloured noise
    model: &two-masses {type: mass-spring-damper, cells: 2, mass: 1, spring: 4, damper: 0.3}
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.004,
               coloured-noise: 0.08, coloured-noise-time-constant: 3.3}
    hide-states: true
    solvers: *ports
  - label: ports with hum
    model: *two-masses
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               hum: 0.15, hum-frequency: 0.9}
    hide-states: true
    solvers: *ports
  - label: ports with an unknown force
    model: *two-masses
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               unknown-force: 1, unknown-force-on: 4}
    hide-states: true
    solvers: *ports
  - label: ports in closed loop
    model: *two-masses
    training: {input: ["0.5 * binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               unknown-force: 1, unknown-force-on: 4, feedback: 2}
    hide-states: true
    solvers: *ports

  # From a frequency response. Each method chooses its order.
  - label: response of a ladder
    model: {type: rcl-ladder, cells: 5, ports: 2}
    training: {frequencies: {from: 0.01, to: 2, points: 100}}
    solvers: &responses [{type: phdmd, label: tuned-phdmd}, vector-fitting, loewner]
    repetitions: 1
  - label: noisy response of a ladder
    model: {type: rcl-ladder, cells: 5, ports: 2}
    training: {frequencies: {from: 0.01, to: 2, points: 100}, relative-noise: 0.01}
    solvers: *responses
  - label: noisy response of a random system
    model: random
    training: {frequencies: {from: 0.02, to: 20, points: 100}, relative-noise: 0.01}
    solvers: *responses
