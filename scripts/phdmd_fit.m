function [model, result] = phdmd_fit(t, x, u, y, varargin)
% PHDMD_FIT  Fit a passive model to arrays, by running the phdmd launcher in the folder above.
%
%   [model, result] = phdmd_fit(t, x, u, y, NAME, VALUE, ...)
%
%   t holds the k times in seconds. The states x, inputs u and outputs y are k x n, k x m and k x p, or
%   their transposes, or []. Each NAME is a flag of "phdmd fit", as in 'tune', true or 'option',
%   'feedthrough=none'. 'hamiltonian' is an n x n matrix, its diagonal, a number, or text such as 'learn'.
%   The report is kept only if 'out' names a folder.
%
%   model has the variables of model.mat (E, A, B, C, D, ...), and result is fit.json. Notes become
%   warnings. If you copy this file elsewhere, put phdmd on the PATH.

  if mod(numel(varargin), 2) ~= 0
    error('phdmd:input', 'each NAME needs a VALUE');
  end
  scratch = tempname();
  mkdir(scratch);
  cleanup = onCleanup(@() remove(scratch));

  data = struct('t', double(t(:)));
  signals = struct('X', x, 'U', u, 'Y', y);
  for name = 'XUY'
    if ~isempty(signals.(name))
      data.(name) = in_rows(lower(name), signals.(name), numel(t));
    end
  end
  save(fullfile(scratch, 'data.mat'), '-struct', 'data', '-v6');

  folder = fullfile(scratch, 'fit');
  command = [quoted(launcher()) ' fit - --samples-in=rows'];
  for k = 1:2:numel(varargin)
    name = strrep(char(varargin{k}), '_', '-');
    value = varargin{k + 1};
    if strcmp(name, 'out')
      folder = char(value);
    else
      command = [command ' ' quoted(flag(name, value, fullfile(scratch, 'H.mat')))]; %#ok<AGROW>
    end
  end
  [status, output] = system([command ' ' quoted(['--out=' folder]) ' < ' quoted(fullfile(scratch, 'data.mat')) ' 2>&1']);
  if status ~= 0
    error('phdmd:fit', '%s', strtrim(output));
  end

  model = load(fullfile(folder, 'model.mat'));
  result = jsondecode(fileread(fullfile(folder, 'fit.json')));
  for k = 1:numel(result.notes)
    warning('phdmd:note', '%s', result.notes{k});
  end
end

function values = in_rows(name, values, samples)
  if ~ismatrix(values) || ~any(size(values) == samples)
    error('phdmd:input', '%s has the size %s, but t has %d samples', name, mat2str(size(values)), samples);
  end
  if size(values, 1) ~= samples
    values = values.';
  end
  values = double(values);
end

function word = flag(name, value, file)
  if islogical(value)
    word = ['--' name '=' mat2str(value)];
  elseif ~isnumeric(value)
    word = ['--' name '=' char(value)];
  elseif isscalar(value) && isreal(value)
    word = sprintf('--%s=%.17g', name, full(value));
  elseif strcmp(name, 'hamiltonian')
    H = value;
    if isvector(H)
      H = diag(sparse(double(H)));
    elseif ~issparse(H)
      H = full(H);
    end
    save(file, 'H', '-v6');
    word = ['--hamiltonian=' file];
  else
    error('phdmd:input', '%s must be text or one real number', name);
  end
end

function path = launcher()
  name = 'phdmd';
  if ispc()
    name = 'phdmd.cmd';
  end
  path = fullfile(fileparts(fileparts(mfilename('fullpath'))), name);
  if ~isfile(path)
    path = name;
  end
end

function text = quoted(word)
  if ispc()
    text = ['"' word '"'];
  else
    text = ['''' strrep(word, '''', '''\''''') ''''];
  end
end

function remove(folder)
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  rmdir(folder, 's');
end
