# Two masses under noise that is not white. Fits that take the noise as white are compared with fits that choose a noise
# model, from the ports alone and from the states. The unknown force acts on the second mass.
name: noise
model: {type: mass-spring-damper, cells: 2, mass: 1, spring: 4, damper: 0.3}
solvers:
  - {type: phdmd, label: ports-white, hide-states: true, noise-model: white}
  - {type: phdmd, label: ports-auto, hide-states: true, noise-model: auto}
  - {type: phdmd, label: states-white, tune: true, noise-model: white}
  - {type: phdmd, label: states-auto, tune: true, noise-model: auto}
order: 4
metrics: [h2]
diagnose: false
repetitions: 5
seed: 42
problems:
  - label: white noise
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.02}
  - label: coloured noise
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.004,
               coloured-noise: 0.08, coloured-noise-time-constant: 3.3}
  - label: hum
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               hum: 0.15, hum-frequency: 0.9}
  - label: drift
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.02, drift: 0.0125}
  - label: unknown force
    training: {input: ["binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               unknown-force: 1, unknown-force-on: 4}
  - label: closed loop
    training: {input: ["0.5 * binary(t, 0.4, 1)"], sampling: held, duration: 399.9, step: 0.1, noise: 0.005,
               unknown-force: 1, unknown-force-on: 4, feedback: 2}
