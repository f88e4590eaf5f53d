// haarc format 1
// construction: superpose -n 3 --weights 0.6+0i,0+0.8i
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: |0> -> z0 |first> + z1 |second>
// error bound: 1.6e-14 (2-norm, up to a global phase)
// register out: the superposition, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"superpose","n":3,"first":[["1",[0.6,0.0]],["6",[0.0,0.8]]],"second":[["0",[0.5,0.0]],["1",[0.0,0.4]],["3",[0.5,0.5]],["6",[0.3,0.0]]],"weights":[[0.6,0.0],[0.0,0.8]]},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":1.6e-14,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[3] out;
qubit[7] work;
// zero: work[0]
ry(1.8545904360032246) work[0];
s work[0];
x work[0];
t work[0];
// zero: work[1]
cry(1.8545904360032246) work[0], work[1];
crz(1.5707963267948966) work[0], work[1];
x work[1];
ccx work[0], work[1], out[0];
x work[1];
ccx work[0], work[1], out[1];
ccx work[0], work[1], out[2];
ccx work[0], out[2], work[1];
x work[0];
p(0.5890486225480862) work[0];
// zero: work[2]
cry(1.751782778041444) work[0], work[2];
crz(-0.39269908169872414) work[0], work[2];
// zero: work[3]
cry(1.0759880841419136) work[0], work[3];
ccx work[0], work[2], work[3];
cry(0.27349380030519194) work[0], work[3];
ccx work[0], work[2], work[3];
crz(0.39269908169872414) work[0], work[3];
ccx work[0], work[2], work[3];
crz(1.1780972450961724) work[0], work[3];
ccx work[0], work[2], work[3];
x work[2];
ccx work[2], work[3], work[4];
ccx work[0], work[4], out[0];
ccx work[2], work[3], work[4];
x work[2];
ccx work[2], work[3], work[4];
cx work[2], work[4];
ccx work[0], work[4], out[0];
ccx work[0], work[4], out[1];
cx work[2], work[4];
ccx work[0], work[4], out[1];
ccx work[0], work[4], out[2];
ccx work[2], work[3], work[4];
x out[2];
ccx out[2], out[1], work[4];
cx out[2], work[4];
ccx work[4], out[0], work[5];
ccx work[0], work[5], work[3];
ccx work[4], out[0], work[5];
cx out[2], work[4];
ccx work[0], work[4], work[2];
ccx out[2], out[1], work[4];
x out[2];
ccx work[0], out[2], work[3];
ccx work[0], out[2], work[2];
cx out[2], work[1];
cx work[1], out[2];
cx work[1], out[1];
x work[1];
cx work[1], out[0];
x work[1];
sdg work[1];
ry(-1.8545904360032246) work[1];
x out[0];
x out[1];
x out[2];
x work[1];
ccx out[0], out[1], work[4];
ccx out[2], work[1], work[5];
ccx work[4], work[5], work[6];
cx work[6], work[0];
ccx work[4], work[5], work[6];
ccx out[2], work[1], work[5];
ccx out[0], out[1], work[4];
x work[1];
x out[1];
x out[0];
ry(1.8545904360032246) work[1];
s work[1];
x work[1];
cx work[1], out[0];
x work[1];
cx work[1], out[1];
cx work[1], out[2];
x out[2];
cx out[2], work[1];
x work[0];
// zero: work[0], work[1]
// zero: work[3]
// zero: work[2]
