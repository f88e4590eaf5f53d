// haarc format 1
// construction: gen -n 2 -t 2 --memory sorted
// target: --basis toffoli --epsilon 1e-9 --uncompute measure --method direct --qasm 3 --structure flat -O 2
// map: |0> -> sum over sorted lists alpha of |Sym alpha>_a |alpha>_b, normalised
// error bound: 5.55e-16 (2-norm, up to a global phase)
// register a1: copy 1 of the random state, starts at zero
// register a2: copy 2 of the random state, starts at zero
// register b1: entry 1 of the sorted list, starts at zero
// register b2: entry 2 of the sorted list, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"gen","n":2,"t":2,"memory":"sorted"},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"measure","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":5.55e-16,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] a1;
qubit[2] a2;
qubit[2] b1;
qubit[2] b2;
qubit[12] work;
bit[1] outcome;
// internal bits: outcome
h a1[0];
h a1[1];
cx a1[0], b1[0];
cx a1[1], b1[1];
// zero: work[0]
ry(0.9272952180016122) work[0];
// zero: work[1]
x work[1];
cx work[0], work[1];
ch work[1], a2[0];
ch work[1], a2[1];
ccx work[0], b1[0], a2[0];
ccx work[0], b1[1], a2[1];
// zero: work[2]
cx work[1], work[2];
cx a2[0], b1[0];
cx a2[1], b1[1];
x b1[0];
x b1[1];
ccx b1[0], a2[0], work[3];
cx a2[0], work[3];
cx a2[1], work[3];
ccx b1[1], work[3], work[4];
cx a2[1], work[4];
ccx work[1], work[4], work[2];
cx a2[1], work[4];
h work[4];
outcome[0] = measure work[4];
if (outcome[0]) {
  cz b1[1], work[3];
  x work[4];
}
cx a2[1], work[3];
cx a2[0], work[3];
h work[3];
outcome[0] = measure work[3];
if (outcome[0]) {
  cz b1[0], a2[0];
  x work[3];
}
x b1[1];
x b1[0];
cx a2[1], b1[1];
cx a2[0], b1[0];
cx work[1], work[0];
cx a2[0], b2[0];
cx a2[1], b2[1];
cswap work[2], b1[0], b2[0];
cswap work[2], b1[1], b2[1];
cx work[2], work[0];
cx work[0], work[2];
// zero: work[3]
cx work[0], work[3];
cx work[3], work[0];
cx a2[0], b1[0];
cx a2[1], b1[1];
x b1[0];
x b1[1];
ccx b1[0], b1[1], work[4];
cx a2[0], b2[0];
cx a2[1], b2[1];
x b2[0];
x b2[1];
ccx b2[0], b2[1], work[5];
ccx work[4], work[5], work[6];
cx work[5], work[6];
cx work[6], work[7];
cx work[5], work[8];
cx work[8], work[9];
cx work[7], work[3];
cx work[7], work[9];
cx work[3], work[0];
cx work[0], work[3];
cx work[0], work[2];
cx work[2], work[1];
x work[10];
cx work[9], work[11];
cx work[11], work[10];
cx work[10], work[2];
cx work[2], work[0];
cry(-1.5707963267948966) work[0], work[2];
cx work[11], work[0];
cx work[11], work[10];
cx work[9], work[11];
x work[10];
cx work[7], work[9];
cx work[8], work[9];
cx work[5], work[8];
cx work[6], work[7];
cx work[5], work[6];
h work[6];
outcome[0] = measure work[6];
if (outcome[0]) {
  cz work[4], work[5];
  x work[6];
}
h work[5];
outcome[0] = measure work[5];
if (outcome[0]) {
  cz b2[0], b2[1];
  x work[5];
}
x b2[1];
x b2[0];
cx a2[1], b2[1];
cx a2[0], b2[0];
h work[4];
outcome[0] = measure work[4];
if (outcome[0]) {
  cz b1[0], b1[1];
  x work[4];
}
x b1[1];
x b1[0];
cx a2[1], b1[1];
cx a2[0], b1[0];
// zero: work[3]
// zero: work[1], work[2]
// zero: work[0]
