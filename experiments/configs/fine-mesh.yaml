# The poroelastic model with 18,605 states. The paper's way, plain POD and an unscaled fit, is passive but useless here.
name: fine-mesh
model: {type: poroelastic, cells: 60}
training:
  input: ["exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)"]
  duration: 400
  step: 0.04
testing:
  input: ["sawtooth(t, 2)", "-sawtooth(t, 2)"]
  duration: 10
  step: 0.04
solvers:
  - {type: phdmd, label: plain}
  - {type: phdmd, label: in-energy, reduction: energy, scaling: balanced, feedthrough: none}
  - {type: pod, reduction: energy}
order: 20
