#!/bin/sh
# The image holds the solvers compiled for any CPU, and for x86-64-v3, whose vector instructions make the daily one
# faster. Take the second where this host has all that it needs, and then run the command.

has_x86_64_v3() {
  for flag in avx avx2 bmi1 bmi2 f16c fma abm movbe xsave; do
    grep -qsw "$flag" /proc/cpuinfo || return 1
  done
}

if [ "$NUMBA_CPU_NAME" = generic ] && has_x86_64_v3; then
  export NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES=
fi
exec "$@"
