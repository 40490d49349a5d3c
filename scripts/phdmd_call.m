% What "phdmd run --add-solver FILE.m" has Octave run, with FILE.m, the data file and the model file as
% arguments. A function goes through phdmd_method. A script is run as it is, and finds the two files at
% the end of argv().

crash_dumps_octave_core(false);
phdmd_words = argv();
[phdmd_folder, phdmd_name] = fileparts(phdmd_words{1});
addpath(fileparts(mfilename('fullpath')), phdmd_folder);
phdmd_code = regexprep(fileread(phdmd_words{1}), {'(?ms)^\s*[%#]\{.*?^\s*[%#]\}', '(?m)^\s*[%#][^\n]*'}, '');
if isempty(regexp(phdmd_code, '^\W*function\W', 'once'))
  source(phdmd_words{1});
else
  if ~isvarname(phdmd_name)
    error('the file name %s.m cannot name a function; use letters, digits and underscores', phdmd_name);
  end
  if ~is_same_file(file_in_loadpath([phdmd_name '.m']), phdmd_words{1})
    error('another function called %s hides %s; rename one of them', phdmd_name, phdmd_words{1});
  end
  phdmd_method(str2func(phdmd_name), phdmd_words{2}, phdmd_words{3});
end
