// haarc format 1
// construction: gen -n 1 -t 2 --memory symmetric
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure nested -O 2
// map: |0> -> sum over sorted lists alpha of |Sym alpha>_a |Sym(alpha)>_b, normalised
// error bound: 9.71e-16 (2-norm, up to a global phase)
// register a1: copy 1 of the random state, starts at zero
// register a2: copy 2 of the random state, starts at zero
// register b1: part 1 of the symmetric state, starts at zero
// register b2: part 2 of the symmetric state, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"gen","n":1,"t":2,"memory":"symmetric"},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"nested","optimisation":2},"error_bound":9.71e-16,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
gate grow_0 w0, w1 {
  h w1;
  cx w1, w0;
}
gate copy_if_1 w0, w1, w2 {
  ccx w0, w1, w2;
}
gate compare_2 w0, w1, w2 {
  cx w1, w0;
  x w0;
  ccx w0, w1, w2;
  cx w1, w2;
}
gate compare_dg_3 w0, w1, w2 {
  cx w1, w2;
  ccx w0, w1, w2;
  x w0;
  cx w1, w0;
}
gate swap_if_4 w0, w1, w2 {
  cswap w0, w1, w2;
}
gate equal_5 w0, w1 {
  cx w0, w1;
}
gate encode_6 w0, w1, w2 {
  cx w1, w2;
}
gate add_dg_7 w0, w1 {
  cx w0, w1;
}
gate fold_dg_8 w0, w1, w2, w3 {
  cx w2, w3;
  cry(-1.5707963267948966) w3, w2;
  cx w1, w3;
}
gate add_9 w0, w1 {
  cx w0, w1;
}
gate encode_dg_10 w0, w1, w2 {
  cx w1, w2;
}
gate equal_dg_11 w0, w1 {
  cx w0, w1;
}
gate grow_12 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15 {
  // zero: w3, w4, w5
  ry(1.2309594173407747) w5;
  x w3;
  cx w5, w3;
  ch w3, w2;
  copy_if_1 w5, w0, w2;
  cx w4, w5;
  cx w3, w4;
  compare_2 w0, w2, w7;
  ccx w3, w7, w4;
  compare_dg_3 w0, w2, w7;
  cx w3, w5;
  cx w2, w1;
  swap_if_4 w4, w0, w1;
  cx w4, w5;
  // zero: w6
  cx w5, w4;
  cx w5, w6;
  cx w6, w5;
  x w4;
  cx w2, w0;
  x w0;
  equal_5 w0, w7;
  cx w2, w1;
  x w1;
  equal_5 w1, w8;
  cx w7, w9;
  ccx w7, w8, w10;
  cx w8, w10;
  encode_6 w9, w10, w12;
  cx w7, w9;
  cx w7, w10;
  cx w8, w10;
  cx w8, w11;
  encode_6 w10, w11, w13;
  add_dg_7 w12, w6;
  add_dg_7 w12, w13;
  x w4;
  cx w6, w5;
  cx w5, w6;
  cx w5, w4;
  cx w4, w3;
  x w14;
  cx w13, w15;
  cx w15, w13;
  cx w15, w14;
  cx w14, w4;
  fold_dg_8 w14, w15, w4, w5;
  cx w15, w14;
  cx w15, w13;
  cx w13, w15;
  x w14;
  add_9 w12, w13;
  encode_dg_10 w10, w11, w13;
  cx w8, w11;
  cx w8, w10;
  cx w7, w10;
  cx w7, w9;
  encode_dg_10 w9, w10, w12;
  cx w8, w10;
  ccx w7, w8, w10;
  cx w7, w9;
  equal_dg_11 w1, w8;
  x w1;
  cx w2, w1;
  equal_dg_11 w0, w7;
  x w0;
  cx w2, w0;
  // zero: w6
  // zero: w3, w4, w5
}
gate swap_if_dg_13 w0, w1, w2 {
  cswap w0, w1, w2;
}
gate draw_14 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12 {
  // zero: w2, w3
  x w2;
  // zero: w4
  ch w2, w4;
  cx w4, w3;
  cx w3, w4;
  cx w3, w2;
  // zero: w4
  cx w2, w3;
  swap_if_dg_13 w2, w0, w1;
  cx w2, w3;
  // zero: w4
  cx w3, w2;
  cx w3, w4;
  cx w4, w3;
  x w2;
  compare_2 w0, w1, w6;
  equal_5 w0, w8;
  cx w6, w8;
  encode_6 w5, w6, w9;
  encode_6 w7, w8, w10;
  add_dg_7 w9, w4;
  add_dg_7 w9, w10;
  x w2;
  cx w4, w3;
  cx w3, w4;
  cx w3, w2;
  x w11;
  cx w10, w12;
  cx w12, w10;
  cx w12, w11;
  cx w11, w2;
  fold_dg_8 w11, w12, w2, w3;
  cx w12, w11;
  cx w12, w10;
  cx w10, w12;
  x w11;
  add_9 w9, w10;
  encode_dg_10 w7, w8, w10;
  encode_dg_10 w5, w6, w9;
  cx w6, w8;
  equal_dg_11 w0, w8;
  compare_dg_3 w0, w1, w6;
  // zero: w4
  // zero: w2, w3
}
gate sym_15 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12 {
  draw_14 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12;
}
qubit[1] a1;
qubit[1] a2;
qubit[1] b1;
qubit[1] b2;
qubit[13] work;
grow_0 b1[0], a1[0];
grow_12 b1[0], b2[0], a2[0], work[0], work[1], work[2], work[3], work[4], work[5], work[6], work[7], work[8], work[9], work[10], work[11], work[12];
sym_15 b1[0], b2[0], work[0], work[1], work[2], work[4], work[5], work[6], work[7], work[8], work[9], work[10], work[11];
