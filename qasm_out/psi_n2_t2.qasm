// haarc format 1
// construction: psi -n 2 -t 2
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: |alpha>_b -> |alpha>_b sum over x of sqrt((1 + f_x)/(2^n + t)) |x>_out
// error bound: 1.05e-15 (2-norm, up to a global phase)
// register b1: entry 1 of the sorted list
// register b2: entry 2 of the sorted list
// register out: psi_alpha, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"psi","n":2,"t":2},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":1.05e-15,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] b1;
qubit[2] b2;
qubit[2] out;
qubit[16] work;
// zero: work[0]
ry(1.2309594173407747) work[0];
// zero: work[1]
x work[1];
cx work[0], work[1];
// zero: work[2]
ch work[0], work[2];
// zero: work[3]
cx work[2], work[3];
cx work[3], work[2];
cx work[3], work[0];
// zero: work[2]
ch work[1], out[0];
ch work[1], out[1];
ccx work[0], b1[0], out[0];
ccx work[0], b1[1], out[1];
ccx work[3], b2[0], out[0];
ccx work[3], b2[1], out[1];
// zero: work[2]
cx work[1], work[2];
cx work[3], work[2];
// zero: work[4]
cx work[3], work[4];
cx work[4], work[3];
cx work[0], work[2];
// zero: work[5]
cx work[0], work[5];
cx work[5], work[0];
cx out[0], b1[0];
cx out[1], b1[1];
x b1[0];
x b1[1];
ccx b1[0], b1[1], work[6];
cx out[0], b2[0];
cx out[1], b2[1];
x b2[0];
x b2[1];
ccx b2[0], b2[1], work[7];
ccx work[6], work[7], work[8];
cx work[7], work[8];
cx work[8], work[9];
cx work[6], work[8];
cx work[7], work[8];
cx work[7], work[10];
cx work[8], work[11];
cx work[10], work[12];
ccx work[1], work[9], work[5];
cx work[9], work[5];
ccx work[9], work[5], work[13];
cx work[13], work[4];
ccx work[9], work[5], work[13];
cx work[9], work[11];
ccx work[9], work[11], work[13];
cx work[13], work[12];
ccx work[9], work[11], work[13];
cx work[5], work[0];
cx work[0], work[5];
cx work[0], work[2];
cx work[4], work[3];
cx work[3], work[4];
cx work[3], work[2];
cx work[2], work[1];
x work[13];
cx work[11], work[14];
cx work[14], work[13];
cx work[12], work[15];
cx work[15], work[13];
cx work[13], work[2];
cx work[2], work[0];
cry(-1.5707963267948966) work[0], work[2];
cx work[14], work[0];
cx work[0], work[3];
cry(-1.9106332362490186) work[3], work[0];
cx work[15], work[3];
cx work[15], work[13];
cx work[12], work[15];
cx work[14], work[13];
cx work[11], work[14];
x work[13];
ccx work[9], work[11], work[13];
cx work[13], work[12];
ccx work[9], work[11], work[13];
cx work[9], work[11];
cx work[10], work[12];
cx work[8], work[11];
cx work[7], work[10];
cx work[7], work[8];
cx work[6], work[8];
cx work[8], work[9];
cx work[7], work[8];
ccx work[6], work[7], work[8];
ccx b2[0], b2[1], work[7];
x b2[1];
x b2[0];
cx out[1], b2[1];
cx out[0], b2[0];
ccx b1[0], b1[1], work[6];
x b1[1];
x b1[0];
cx out[1], b1[1];
cx out[0], b1[0];
// zero: work[5]
// zero: work[4]
// zero: work[1], work[2]
// zero: work[0]
// zero: work[3]
