name: "motor"
hamiltonian: "/lab/motor-H.csv"
training:
  noise: 0
  files:
  - "/lab/motor.csv"
  states:
  - "current"
  - "speed"
  inputs:
  - "voltage"
  outputs:
  - "current"
solvers:
- type: "phdmd"
  derivative: "midpoint"
  smoothing: 1
  rank-tolerance: 1e-12
  tolerance: 1e-10
  max-iterations: 5000
  feedthrough: "free"
  dissipation: "free"
  hamiltonian: "given"
  label: "phdmd"
- type: "phdmd"
  derivative: "weak"
  window: 21
  smoothing: 1
  scaling: "balanced"
  rank-tolerance: 1e-12
  tolerance: 1e-10
  max-iterations: 5000
  feedthrough: "free"
  dissipation: "free"
  hamiltonian: "given"
  label: "weak"
- type: "oi"
  derivative: "midpoint"
  smoothing: 1
  rank-tolerance: 1e-12
  label: "oi"
- type: "dmd"
  rank-tolerance: 1e-12
  label: "dmd"
order: "full"
metrics:
- "h2"
- "hinf"
- "trajectory"
repetitions: 1
seed: 0
save:
- "models"
- "series"
- "figures"
