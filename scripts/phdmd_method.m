function phdmd_method(method, data_file, model_file)
% PHDMD_METHOD  Call a function as a solver of a study.
%
%   phdmd_method(@mine, DATA_FILE, MODEL_FILE)
%
%   calls model = mine(data). data has the variables of DATA_FILE, such as t, X, U, Y and order, with
%   options as a struct. model is a struct with A, B, C and perhaps D, E, dt and basis, or an ss object.
%   An error with the identifier phdmd:declined marks the row as skipped, and any other as failed.
%
%   "phdmd run --add-solver mine.m" does this in Octave. The manual has the line for MATLAB.

  data = load(data_file);
  data.options = jsondecode(data.options);
  if exist('OCTAVE_VERSION', 'builtin')
    rand('state', data.seed);
    randn('state', data.seed);
  else
    rng(data.seed);
  end
  try
    model = method(data);
  catch problem
    if strcmp(problem.identifier, 'phdmd:declined')
      disp(problem.message);
      exit(77);
    end
    rethrow(problem);
  end
  if ~isstruct(model)
    if ~isobject(model)
      error('phdmd:model', 'the method must return a struct with A, B and C, or an ss object, but returned a %s', class(model));
    end
    [A, B, C, D, E, dt] = dssdata(model);
    model = struct('A', A, 'B', B, 'C', C, 'D', D, 'E', E, 'dt', dt, 'state_kind', 'internal');
  end
  known = {'A', 'B', 'C', 'D', 'E', 'dt', 'basis', 'left_basis', 'state_kind'};
  for name = fieldnames(model)'
    if any(strcmpi(name{1}, known)) && ~any(strcmp(name{1}, known))
      error('phdmd:model', 'the model has %s, but its variables are spelt %s', name{1}, strjoin(known, ', '));
    end

    if isnumeric(model.(name{1})) && ~issparse(model.(name{1}))
      model.(name{1}) = full(double(model.(name{1})));
    end
  end
  save(model_file, '-struct', 'model', '-v6');
end
