// haarc format 1
// construction: extend -n 1 -t 2 --memory symmetric
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: |Sym(alpha)>_b -> sum over x of sqrt((1 + f_x)/(2^n + t)) |Sym(alpha + x)>_b |x>_out
// error bound: 2.87e-15 (2-norm, up to a global phase)
// register b1: part 1 of the symmetric state
// register b2: part 2 of the symmetric state
// register b3: part 3 of the symmetric state, starts at zero
// register out: the new copy, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"extend","n":1,"t":2,"memory":"symmetric"},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":2.87e-15,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[1] b1;
qubit[1] b2;
qubit[1] b3;
qubit[1] out;
qubit[20] work;
cx b2[0], b1[0];
x b1[0];
ccx b1[0], b2[0], work[0];
cx b2[0], work[0];
cx b1[0], work[1];
cx work[0], work[1];
cx work[0], work[2];
cx work[1], work[3];
cx work[2], work[3];
x work[4];
cx work[3], work[5];
cx work[5], work[4];
// zero: work[6]
cx work[5], work[6];
// zero: work[7]
cry(1.5707963267948966) work[6], work[7];
cx work[7], work[6];
cx work[4], work[7];
cx work[5], work[4];
cx work[3], work[5];
x work[4];
cx work[6], work[7];
// zero: work[4]
cx work[6], work[4];
cx work[4], work[6];
cx work[2], work[3];
cx work[2], work[4];
cx work[1], work[3];
cx work[0], work[2];
cx work[0], work[1];
cx b1[0], work[1];
cx b2[0], work[0];
ccx b1[0], b2[0], work[0];
x b1[0];
cx b2[0], b1[0];
cx work[4], work[6];
cx work[6], work[4];
cx work[6], work[7];
// zero: work[4]
cswap work[7], b1[0], b2[0];
cx work[6], work[7];
// zero: work[0]
cx work[6], work[0];
cx work[0], work[6];
ch work[7], work[0];
// zero: work[0]
x work[7];
// zero: work[7]
// zero: work[6]
// zero: work[0]
ry(1.5707963267948966) work[0];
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
ccx work[0], b1[0], out[0];
ccx work[3], b2[0], out[0];
cx work[0], work[3];
// zero: work[2]
cx work[1], work[2];
cx out[0], b1[0];
x b1[0];
ccx b1[0], out[0], work[4];
cx out[0], work[4];
ccx work[1], work[4], work[2];
cx out[0], work[4];
ccx b1[0], out[0], work[4];
x b1[0];
cx out[0], b1[0];
cx work[1], work[0];
cx out[0], b2[0];
x b2[0];
ccx b2[0], out[0], work[4];
cx out[0], work[4];
ccx work[1], work[4], work[0];
cx out[0], work[4];
ccx b2[0], out[0], work[4];
x b2[0];
cx out[0], b2[0];
cx work[1], work[3];
cx out[0], b3[0];
cswap work[0], b2[0], b3[0];
cswap work[2], b1[0], b2[0];
cx work[0], work[3];
cx work[2], work[0];
cx work[3], work[2];
// zero: work[4]
cx work[3], work[4];
cx work[4], work[3];
cx work[0], work[2];
// zero: work[5]
cx work[0], work[5];
cx work[5], work[0];
cx out[0], b1[0];
x b1[0];
cx b1[0], work[6];
cx out[0], b2[0];
x b2[0];
cx b2[0], work[7];
cx out[0], b3[0];
x b3[0];
cx b3[0], work[8];
ccx work[6], work[7], work[10];
cx work[7], work[10];
ccx work[7], work[8], work[11];
cx work[8], work[11];
cx work[10], work[12];
cx work[11], work[13];
cx work[7], work[11];
cx work[8], work[11];
cx work[8], work[14];
cx work[11], work[15];
cx work[14], work[16];
cx work[12], work[5];
ccx work[12], work[5], work[17];
cx work[17], work[4];
cx work[13], work[4];
ccx work[12], work[5], work[17];
cx work[12], work[15];
ccx work[12], work[15], work[17];
cx work[17], work[16];
cx work[13], work[16];
ccx work[12], work[15], work[17];
cx work[5], work[0];
cx work[0], work[5];
cx work[0], work[2];
cx work[4], work[3];
cx work[3], work[4];
cx work[3], work[2];
cx work[2], work[1];
x work[17];
cx work[15], work[18];
cx work[18], work[17];
cx work[16], work[19];
cx work[19], work[17];
cx work[17], work[2];
cx work[2], work[0];
cry(-1.5707963267948966) work[0], work[2];
cx work[18], work[0];
cx work[0], work[3];
cry(-1.9106332362490186) work[3], work[0];
cx work[19], work[3];
cx work[19], work[17];
cx work[16], work[19];
cx work[18], work[17];
cx work[15], work[18];
x work[17];
ccx work[12], work[15], work[17];
cx work[13], work[16];
cx work[17], work[16];
ccx work[12], work[15], work[17];
cx work[12], work[15];
cx work[14], work[16];
cx work[11], work[15];
cx work[8], work[14];
cx work[8], work[11];
cx work[7], work[11];
cx work[11], work[13];
cx work[10], work[12];
cx work[8], work[11];
ccx work[7], work[8], work[11];
cx work[7], work[10];
ccx work[6], work[7], work[10];
cx b3[0], work[8];
x b3[0];
cx out[0], b3[0];
cx b2[0], work[7];
x b2[0];
cx out[0], b2[0];
cx b1[0], work[6];
x b1[0];
cx out[0], b1[0];
// zero: work[5]
// zero: work[4]
// zero: work[1], work[2]
// zero: work[0]
// zero: work[3]
// zero: work[0]
x work[0];
// zero: work[1]
ry(1.2309594173407747) work[1];
x work[1];
// zero: work[2]
ch work[1], work[2];
x work[1];
// zero: work[3]
cx work[2], work[3];
cx work[3], work[2];
cx work[3], work[0];
// zero: work[4]
cx work[1], work[4];
cx work[4], work[1];
cx work[4], work[0];
// zero: work[2]
// zero: work[1]
cx work[0], work[3];
cswap work[0], b1[0], b2[0];
cswap work[3], b2[0], b3[0];
cx work[0], work[3];
cx work[4], work[0];
// zero: work[1]
cx work[4], work[1];
cx work[1], work[4];
cx work[3], work[0];
// zero: work[2]
cx work[3], work[2];
cx work[2], work[3];
cx b3[0], b1[0];
x b1[0];
ccx b1[0], b3[0], work[5];
cx b3[0], work[5];
cx b1[0], work[6];
cx b3[0], b2[0];
x b2[0];
ccx b2[0], b3[0], work[7];
cx b3[0], work[7];
cx b2[0], work[8];
cx work[5], work[6];
cx work[7], work[8];
cx work[7], work[5];
cx work[5], work[9];
cx work[7], work[10];
cx work[8], work[6];
cx work[6], work[11];
cx work[8], work[12];
cx work[9], work[2];
ccx work[9], work[2], work[13];
cx work[13], work[1];
cx work[10], work[1];
ccx work[9], work[2], work[13];
cx work[9], work[11];
ccx work[9], work[11], work[13];
cx work[13], work[12];
cx work[10], work[12];
ccx work[9], work[11], work[13];
cx work[2], work[3];
cx work[3], work[2];
cx work[3], work[0];
cx work[1], work[4];
cx work[4], work[1];
cx work[4], work[0];
x work[13];
cx work[11], work[14];
cx work[14], work[13];
cx work[12], work[15];
cx work[15], work[13];
cx work[13], work[0];
cx work[0], work[3];
cry(-1.5707963267948966) work[3], work[0];
cx work[14], work[3];
cx work[3], work[4];
cry(-1.9106332362490186) work[4], work[3];
cx work[15], work[4];
cx work[15], work[13];
cx work[12], work[15];
cx work[14], work[13];
cx work[11], work[14];
x work[13];
ccx work[9], work[11], work[13];
cx work[10], work[12];
cx work[13], work[12];
ccx work[9], work[11], work[13];
cx work[9], work[11];
cx work[8], work[12];
cx work[6], work[11];
cx work[8], work[6];
cx work[7], work[10];
cx work[5], work[9];
cx work[7], work[5];
cx work[7], work[8];
cx work[5], work[6];
cx b2[0], work[8];
cx b3[0], work[7];
ccx b2[0], b3[0], work[7];
x b2[0];
cx b3[0], b2[0];
cx b1[0], work[6];
cx b3[0], work[5];
ccx b1[0], b3[0], work[5];
x b1[0];
cx b3[0], b1[0];
// zero: work[2]
// zero: work[1]
// zero: work[0]
// zero: work[3], work[4]
// zero: work[0]
x work[0];
// zero: work[1]
h work[1];
// zero: work[2]
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
// zero: work[1]
cswap work[0], b1[0], b2[0];
cx work[2], work[0];
// zero: work[1]
cx work[2], work[1];
cx work[1], work[2];
cx b2[0], b1[0];
x b1[0];
ccx b1[0], b2[0], work[3];
cx b2[0], work[3];
cx b1[0], work[4];
cx work[3], work[4];
cx work[3], work[5];
cx work[4], work[6];
cx work[5], work[1];
cx work[5], work[6];
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
x work[7];
cx work[6], work[8];
cx work[8], work[7];
cx work[7], work[0];
cx work[0], work[2];
cry(-1.5707963267948966) work[2], work[0];
cx work[8], work[2];
cx work[8], work[7];
cx work[6], work[8];
x work[7];
cx work[5], work[6];
cx work[4], work[6];
cx work[3], work[5];
cx work[3], work[4];
cx b1[0], work[4];
cx b2[0], work[3];
ccx b1[0], b2[0], work[3];
x b1[0];
cx b2[0], b1[0];
// zero: work[1]
// zero: work[0]
// zero: work[2]
