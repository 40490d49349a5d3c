# Section 4.3: reduced models of a chain with 100 states, at three levels of noise.
name: mimo-msd
model: {type: mass-spring-damper, cells: 50, ports: 2}
training:
  input: ["exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)"]
  duration: 400
  step: 0.04
testing:
  input: ["sawtooth(t, 2)", "-sawtooth(t, 2)"]
  duration: 10
  step: 0.04
solvers:
  - phdmd
  - {type: phdmd-fgm, max-iterations: 5}
  - oi
  - pod
metrics: [h2, hinf]
sweep:
  training.noise: [0, 1e-6, 1e-4]
  order: {from: 2, to: 100, by: 2}
seed: 42
