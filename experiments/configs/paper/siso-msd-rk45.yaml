# Section 4.1: samples of the continuous solution do not obey the midpoint rule, and the paper's
# problem loses many digits on them. The weak form does not.
name: siso-msd-rk45
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
  integrator: rk45
testing:
  input: ["sawtooth(t, 2)"]
  duration: 10
  step: 0.04
  integrator: rk45
solvers:
  - phdmd
  - phdmd-fgm
  - dmd
  - {type: phdmd, label: phdmd-weak, derivative: weak, window: 31}
