# Section 4.1: with 40,000 snapshots DMD is stable, but still far less accurate.
name: siso-msd-small-step
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 1e-4
testing:
  input: ["sawtooth(t, 2)"]
  duration: 10
  step: 1e-4
solvers:
  - phdmd
  - phdmd-fgm
  - dmd
