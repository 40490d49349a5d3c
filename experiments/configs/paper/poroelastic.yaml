# Section 4.4: 980 states, of which the data show 100 directions.
name: poroelastic
model: {type: poroelastic, cells: 13}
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
