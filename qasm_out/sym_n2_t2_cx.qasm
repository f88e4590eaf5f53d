// haarc format 1
// construction: sym -n 2 -t 2
// target: --basis cx --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: |alpha> -> |Sym alpha>
// error bound: 3.49e-16 (2-norm, up to a global phase)
// register a1: entry 1 of the sorted list, then part 1 of the symmetric state
// register a2: entry 2 of the sorted list, then part 2 of the symmetric state
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"sym","n":2,"t":2},"target":{"basis":"cx","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":3.49e-16,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] a1;
qubit[2] a2;
qubit[10] work;
// zero: work[0]
x work[0];
// zero: work[1]
h work[1];
// zero: work[2]
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
// zero: work[1]
cx a2[1], a1[1];
h a2[1];
tdg a2[1];
cx work[0], a2[1];
t a2[1];
cx a1[1], a2[1];
tdg a2[1];
cx work[0], a2[1];
t a2[1];
cx a1[1], a2[1];
h a2[1];
sdg work[0];
tdg a1[1];
cx work[0], a1[1];
t a1[1];
cx work[0], a1[1];
cx a2[0], a1[0];
h a2[0];
tdg a2[0];
cx work[0], a2[0];
t a2[0];
cx a1[0], a2[0];
tdg a2[0];
cx work[0], a2[0];
t a2[0];
cx a1[0], a2[0];
h a2[0];
tdg a1[0];
cx work[0], a1[0];
t a1[0];
cx work[0], a1[0];
cx work[2], work[0];
// zero: work[1]
cx work[2], work[1];
cx work[1], work[2];
x a1[0];
x a1[1];
h work[3];
t work[3];
cx a2[0], work[3];
tdg work[3];
cx a1[0], work[3];
t work[3];
cx a2[0], work[3];
tdg work[3];
h work[3];
sdg work[3];
cx a2[0], work[3];
cx a2[1], work[3];
h work[4];
t work[4];
cx work[3], work[4];
tdg work[4];
cx a1[1], work[4];
t work[4];
cx work[3], work[4];
tdg work[4];
h work[4];
sdg work[4];
cx a2[1], work[4];
h work[5];
t work[5];
cx a1[1], work[5];
tdg work[5];
cx a1[0], work[5];
t work[5];
cx a1[1], work[5];
tdg work[5];
h work[5];
sdg work[5];
cx work[4], work[5];
cx work[4], work[6];
cx work[5], work[7];
cx work[6], work[1];
cx work[6], work[7];
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
x work[8];
cx work[7], work[9];
cx work[9], work[8];
cx work[8], work[0];
cx work[0], work[2];
ry(-0.7853981633974483) work[0];
cx work[2], work[0];
ry(0.7853981633974483) work[0];
cx work[2], work[0];
cx work[9], work[2];
cx work[9], work[8];
cx work[7], work[9];
x work[8];
cx work[6], work[7];
cx work[5], work[7];
cx work[4], work[6];
cx work[4], work[5];
s work[5];
h work[5];
t work[5];
cx a1[1], work[5];
tdg work[5];
cx a1[0], work[5];
t work[5];
cx a1[1], work[5];
tdg work[5];
h work[5];
cx a2[1], work[4];
s work[4];
h work[4];
t work[4];
cx work[3], work[4];
tdg work[4];
cx a1[1], work[4];
t work[4];
cx work[3], work[4];
tdg work[4];
h work[4];
cx a2[1], work[3];
cx a2[0], work[3];
s work[3];
h work[3];
t work[3];
cx a2[0], work[3];
tdg work[3];
cx a1[0], work[3];
t work[3];
cx a2[0], work[3];
tdg work[3];
h work[3];
x a1[1];
x a1[0];
cx a2[1], a1[1];
cx a2[0], a1[0];
// zero: work[1]
// zero: work[0]
// zero: work[2]
