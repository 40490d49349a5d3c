function model = octave_n4sid(data)
% OCTAVE_N4SID  Subspace identification by the control package, as a solver of a study:
%
%   phdmd run study.yaml --add-solver octave_n4sid.m

  if ~isfield(data, 't') || ~isfield(data, 'order') || isempty(data.U) || isempty(data.Y)
    error('phdmd:declined', 'n4sid needs inputs and outputs over time, and an order');
  end
  pkg load control
  steps = diff(data.t)(diff(data.trajectory) == 0);
  if max(steps) - min(steps) > 1e-6 * max(steps)
    error('phdmd:declined', 'n4sid needs even steps');
  end
  runs = @(signal) arrayfun(@(k) signal(:, data.trajectory == k)', unique(data.trajectory), 'UniformOutput', false);
  discrete = n4sid(iddata(runs(data.Y), runs(data.U), mean(steps)), data.order);
  if isfield(data, 'sampling') && strcmp(data.sampling, 'held')
    model = d2c(discrete, 'zoh');
  else
    model = d2c(discrete, 'tustin');
  end
end
