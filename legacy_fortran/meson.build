fortran = meson.get_compiler('fortran')
flags = run_command(py, 'sources.py', '--flags', check: true).stdout().split()
targets = run_command(py, 'sources.py', get_option('studies'), check: true).stdout().strip()

numpy_paths = run_command(
  py, '-c', 'import numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().split('\n')
numpy = declare_dependency(
  compile_args: ['-I' + numpy_paths[0], '-I' + numpy_paths[1], '-w'],
  dependencies: py.dependency(),
)
fortranobject = static_library(
  'fortranobject',
  custom_target(
    output: 'fortranobject.c',
    command: [py, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])',
              numpy_paths[1] / 'fortranobject.c', '@OUTPUT@'],
  ),
  dependencies: numpy,
  pic: true,
)

foreach line : targets.split('\n')
  fields = line.split('|')
  module = '_' + fields[0]
  routines = static_library(fields[0], fields[2].split(), fortran_args: flags, pic: true)
  wrapper = custom_target(
    input: fields[1].split(),
    output: [module + 'module.c', module + '-f2pywrappers.f'],
    depend_files: 'f2cmap',
    command: [py, '-m', 'numpy.f2py', '@INPUT@', '-m', module, '--lower', '--quiet',
              '--f2cmap', meson.current_source_dir() / 'f2cmap', '--build-dir', '@OUTDIR@'],
  )
  py.extension_module(
    module, wrapper,
    fortran_args: flags + ['-fno-implicit-none'],
    link_with: [routines, fortranobject],
    link_language: 'fortran',
    dependencies: numpy,
    install: true,
    subdir: 'legacy_fortran',
  )
  foreach main : fields[3].split()
    executable(
      fs.stem(main), main,
      name_suffix: 'exe',
      fortran_args: flags,
      link_with: routines,
      install: true,
      install_dir: py.get_install_dir() / 'legacy_fortran',
    )
  endforeach
endforeach

configure_file(
  output: 'build.json',
  output_format: 'json',
  configuration: {
    'compiler': fortran.get_id() + ' ' + fortran.version(),
    'flags': ' '.join(flags),
  },
  install_dir: py.get_install_dir() / 'legacy_fortran',
)
