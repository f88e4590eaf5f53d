// haarc format 1
// construction: complement -n 3 --set 1
// target: --basis toffoli --epsilon 1e-2 --uncompute unitary --method paper --qasm 3 --structure flat -O 2
// map: |0> -> sum over x not in the set of |x>, normalised
// error bound: 7.85e-3 (2-norm, up to a global phase)
// register out: uniform over the values not in the set, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"complement","n":3,"set":["1"]},"target":{"basis":"toffoli","epsilon":0.01,"synthesis":"grid","uncompute":"unitary","method":"paper","qasm":"3","structure":"flat","optimisation":2},"error_bound":0.00785,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[3] out;
qubit[7] work;
h out[0];
h out[1];
h out[2];
x out[1];
x out[2];
ccx out[0], out[1], work[0];
ccx out[2], work[0], work[1];
// zero: work[2]
cx work[1], work[2];
ccx out[2], work[0], work[1];
ccx out[0], out[1], work[0];
x out[2];
x out[1];
cx work[2], out[0];
ch work[2], out[0];
ch work[2], out[1];
ch work[2], out[2];
x out[1];
x out[2];
ccx out[0], out[1], work[0];
ccx out[2], work[0], work[1];
// zero: work[3]
ccx work[2], work[1], work[3];
ccx out[2], work[0], work[1];
ccx out[0], out[1], work[0];
x out[2];
x out[1];
ccx work[2], work[3], out[0];
ch work[3], out[0];
ch work[3], out[1];
ch work[3], out[2];
x out[1];
x out[2];
ccx out[0], out[1], work[0];
ccx out[2], work[0], work[1];
// zero: work[4]
ccx work[3], work[1], work[4];
ccx out[2], work[0], work[1];
ccx out[0], out[1], work[0];
x out[2];
x out[1];
ccx work[3], work[4], out[0];
ch work[4], out[0];
ch work[4], out[1];
ch work[4], out[2];
x out[1];
x out[2];
ccx out[0], out[1], work[0];
ccx out[2], work[0], work[1];
// zero: work[5]
ccx work[4], work[1], work[5];
ccx out[2], work[0], work[1];
ccx out[0], out[1], work[0];
x out[2];
x out[1];
ccx work[4], work[5], out[0];
ch work[5], out[0];
ch work[5], out[1];
ch work[5], out[2];
x out[1];
x out[2];
ccx out[0], out[1], work[0];
ccx out[2], work[0], work[1];
// zero: work[6]
ccx work[5], work[1], work[6];
ccx out[2], work[0], work[1];
ccx out[0], out[1], work[0];
x out[2];
x out[1];
ccx work[5], work[6], out[0];
cry(-0.7227342478134157) work[5], work[6];
cx work[4], work[6];
cry(-0.7227342478134157) work[6], work[5];
cx work[4], work[6];
cx work[3], work[5];
cry(-0.7227342478134157) work[5], work[4];
cx work[3], work[5];
cx work[2], work[4];
cry(-0.7227342478134157) work[4], work[3];
cx work[2], work[4];
x work[3];
cry(-0.7227342478134157) work[3], work[2];
x work[3];
// zero: work[2], work[3], work[4], work[5], work[6]
