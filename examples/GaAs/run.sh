#!/bin/sh
# Makes the Wannier90 seed of docs/tutorial-gaas.md. Run it in a copy of this folder that also holds Ga.upf and As.upf.
# Usage: run.sh [N], for a mesh of N×N×N points. RUN may hold a launcher for Quantum ESPRESSO, such as "mpirun -np 8".
set -e
n=${1:-8}

# Both programs need every point of the mesh, in the same order.
points() {
    awk -v n="$n" -v weight="$1" 'BEGIN {
        for (i = 0; i < n * n * n; i++)
            printf "%.10f %.10f %.10f %s\n", int(i / n / n) / n, int(i / n) % n / n, i % n / n, weight
    }'
}
{ cat nscf.in.head; echo 'K_POINTS crystal'; echo $((n * n * n)); points 1; } > nscf.in
{ cat GaAs.win.head; echo "mp_grid = $n $n $n"; echo 'begin kpoints'; points; echo 'end kpoints'; } > GaAs.win

$RUN pw.x -in scf.in > scf.out
$RUN pw.x -in nscf.in > nscf.out
wannier90.x -pp GaAs
$RUN pw2wannier90.x -in pw2wan.in > pw2wan.out
wannier90.x GaAs
