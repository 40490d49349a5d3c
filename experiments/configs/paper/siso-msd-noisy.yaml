# Section 4.2: on noisy data operator inference is often unstable, and pHDMD never is.
name: siso-msd-noisy
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
  noise: 1e-4
testing:
  input: ["sawtooth(t, 2)"]
  duration: 10
  step: 0.04
solvers:
  - phdmd
  - phdmd-fgm
  - oi
repetitions: 20
seed: 42
