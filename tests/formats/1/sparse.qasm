// haarc format 1
// construction: sparse -n 3, with 4 amplitudes
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: |0> -> the state with the given amplitudes
// error bound: 5.31e-15 (2-norm, up to a global phase)
// register out: the state, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"sparse","n":3,"state":[["0",[0.5,0.0]],["1",[0.0,0.4]],["3",[0.5,0.5]],["6",[0.3,0.0]]]},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":5.31e-15,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[3] out;
qubit[4] work;
// zero: work[0]
ry(1.751782778041444) work[0];
rz(-0.39269908169872414) work[0];
// zero: work[1]
ry(1.0759880841419136) work[1];
cx work[0], work[1];
ry(0.27349380030519194) work[1];
cx work[0], work[1];
rz(0.39269908169872414) work[1];
cx work[0], work[1];
rz(1.1780972450961724) work[1];
cx work[0], work[1];
x work[0];
ccx work[0], work[1], work[2];
cx work[2], out[0];
ccx work[0], work[1], work[2];
x work[0];
ccx work[0], work[1], work[2];
cx work[0], work[2];
cx work[2], out[0];
cx work[2], out[1];
cx work[0], work[2];
cx work[2], out[1];
cx work[2], out[2];
ccx work[0], work[1], work[2];
x out[2];
ccx out[2], out[1], work[2];
cx out[2], work[2];
ccx work[2], out[0], work[3];
cx work[3], work[1];
ccx work[2], out[0], work[3];
cx out[2], work[2];
cx work[2], work[0];
ccx out[2], out[1], work[2];
x out[2];
cx out[2], work[1];
cx out[2], work[0];
// zero: work[1]
// zero: work[0]
