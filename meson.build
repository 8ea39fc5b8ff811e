project('seisport', meson_version: '>=1.3', default_options: ['optimization=2', 'warning_level=0'])

fs = import('fs')
py = import('python').find_installation(pure: false)

foreach package : ['harness', 'legacy_fortran', 'pyport']
  # A checkout that has been used holds compiled kernels, which must stay out of a wheel.
  caches = run_command(
    py, '-c',
    'import os, sys; os.chdir(sys.argv[1]); print(*(os.path.normpath(d + "/__pycache__") for d, *_ in os.walk(".")))',
    meson.current_source_dir() / package,
    check: true,
  ).stdout().split()
  install_subdir(
    package,
    install_dir: py.get_install_dir(),
    exclude_files: 'meson.build',
    exclude_directories: caches,
  )
endforeach
install_subdir('fixtures', install_dir: py.get_install_dir() / 'harness')
py.install_sources('docs/errata.md', subdir: 'harness')

found = add_languages('fortran', 'c', required: get_option('fortran'), native: false)
if found and meson.get_compiler('fortran').get_id() == 'gcc'
  subdir('legacy_fortran')
elif get_option('fortran').enabled()
  error('The restored programs need gfortran.')
else
  warning('No gfortran: seisport will verify against recorded Fortran outputs.')
endif
