// haarc format 1
// construction: extend -n 1 -t 1 --memory sorted
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 2 --structure flat -O 2
// map: |alpha>_b -> sum over x of sqrt((1 + f_x)/(2^n + t)) |alpha + x>_b |x>_out
// error bound: 6.25e-16 (2-norm, up to a global phase)
// register b1: entry 1 of the sorted list
// register b2: entry 2 of the sorted list, starts at zero
// register out: the new copy, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"extend","n":1,"t":1,"memory":"sorted"},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"2","structure":"flat","optimisation":2},"error_bound":6.25e-16,"exact":true}
OPENQASM 2.0;
include "qelib1.inc";
qreg b1[1];
qreg b2[1];
qreg out[1];
qreg work[13];
// zero: work[0]
ry(1.2309594173407747) work[0];
// zero: work[1]
x work[1];
cx work[0], work[1];
ch work[1], out[0];
ccx work[0], b1[0], out[0];
// zero: work[2]
cx work[1], work[2];
cx out[0], b1[0];
x b1[0];
ccx b1[0], out[0], work[3];
cx out[0], work[3];
ccx work[1], work[3], work[2];
cx out[0], work[3];
ccx b1[0], out[0], work[3];
x b1[0];
cx out[0], b1[0];
cx work[1], work[0];
cx out[0], b2[0];
cx b2[0], b1[0];
ccx work[2], b1[0], b2[0];
cx b2[0], b1[0];
cx work[2], work[0];
cx work[0], work[2];
// zero: work[3]
cx work[0], work[3];
cx work[3], work[0];
cx out[0], b1[0];
x b1[0];
cx b1[0], work[4];
cx out[0], b2[0];
x b2[0];
cx b2[0], work[5];
ccx work[4], work[5], work[7];
cx work[5], work[7];
cx work[7], work[8];
cx work[5], work[9];
cx work[9], work[10];
cx work[8], work[3];
cx work[8], work[10];
cx work[3], work[0];
cx work[0], work[3];
cx work[0], work[2];
cx work[2], work[1];
x work[11];
cx work[10], work[12];
cx work[12], work[11];
cx work[11], work[2];
cx work[2], work[0];
cu3(-1.5707963267948966, 0, 0) work[0], work[2];
cx work[12], work[0];
cx work[12], work[11];
cx work[10], work[12];
x work[11];
cx work[8], work[10];
cx work[9], work[10];
cx work[5], work[9];
cx work[7], work[8];
cx work[5], work[7];
ccx work[4], work[5], work[7];
cx b2[0], work[5];
x b2[0];
cx out[0], b2[0];
cx b1[0], work[4];
x b1[0];
cx out[0], b1[0];
// zero: work[3]
// zero: work[1], work[2]
// zero: work[0]
