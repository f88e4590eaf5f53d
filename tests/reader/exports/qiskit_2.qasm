OPENQASM 2.0;
include "qelib1.inc";
gate r(param0,param1) q0 { u(param0,-(pi/2) + param1,(pi/2) - param1) q0; }
gate dcx q0,q1 { cx q0,q1; cx q1,q0; }
gate ccz q0,q1,q2 { h q2; ccx q0,q1,q2; h q2; }
gate rcccx q0,q1,q2,q3 { h q3; t q3; cx q2,q3; tdg q3; h q3; cx q0,q3; t q3; cx q1,q3; tdg q3; cx q0,q3; t q3; cx q1,q3; tdg q3; h q3; t q3; cx q2,q3; tdg q3; h q3; }
gate ryy(param0) q0,q1 { sxdg q0; sxdg q1; cx q0,q1; rz(param0) q1; cx q0,q1; sx q0; sx q1; }
gate rzx(param0) q0,q1 { h q1; cx q0,q1; rz(param0) q1; cx q0,q1; h q1; }
gate xx_minus_yy(param0,param1) q0,q1 { rz(-param1) q1; sdg q0; sx q0; s q0; s q1; cx q0,q1; ry(0.5*param0) q0; ry((-0.5)*param0) q1; cx q0,q1; sdg q1; sdg q0; sxdg q0; s q0; rz(param1) q1; }
gate xx_plus_yy(param0,param1) q0,q1 { rz(param1) q0; sdg q1; sx q1; s q1; s q0; cx q1,q0; ry((-0.5)*param0) q1; ry((-0.5)*param0) q0; cx q1,q0; sdg q0; sdg q1; sxdg q1; s q1; rz(-param1) q0; }
gate ecr q0,q1 { s q0; sx q1; cx q0,q1; x q0; }
gate cs q0,q1 { t q0; cx q0,q1; tdg q1; cx q0,q1; t q1; }
gate csdg q0,q1 { tdg q0; cx q0,q1; t q1; cx q0,q1; tdg q1; }
gate iswap q0,q1 { s q0; s q1; h q0; cx q0,q1; cx q1,q0; h q1; }
gate mcx q0,q1,q2,q3 { h q3; p(pi/8) q0; p(pi/8) q1; p(pi/8) q2; p(pi/8) q3; cx q0,q1; p(-pi/8) q1; cx q0,q1; cx q1,q2; p(-pi/8) q2; cx q0,q2; p(pi/8) q2; cx q1,q2; p(-pi/8) q2; cx q0,q2; cx q2,q3; p(-pi/8) q3; cx q1,q3; p(pi/8) q3; cx q2,q3; p(-pi/8) q3; cx q0,q3; p(pi/8) q3; cx q2,q3; p(-pi/8) q3; cx q1,q3; p(pi/8) q3; cx q2,q3; p(-pi/8) q3; cx q0,q3; h q3; }
gate mcx_o5 q0,q1,q2,q3 { x q1; mcx q0,q1,q2,q3; x q1; }
gate unitary q0,q1 { u(1.0168265560766134,3.0024337955217177,0.9979809940288167) q0; u(0.8042773605936515,-0.9739969152138452,1.179474641875534) q1; cx q0,q1; u(0.8487718079030525,-pi/2,pi/2) q0; u(1.153040496737652,-0.6862330436931359,-0.45992792023970885) q1; cx q0,q1; u(0.7596050754803622,0,-pi/2) q0; u(pi/3,2.5261129449194053,-0.6154797086703869) q1; cx q0,q1; u(2.1872289579568838,-1.9967791794307639,-2.211782202987946) q0; u(0.5894350904966267,2.128734079738659,-0.24538019347000528) q1; }
gate unitary_140612522990288 q0 { u(0.5656017059471836,2.3427337248804347,5.166223784399879) q0; }
qreg q[4];
id q[0];
sx q[3];
x q[3];
cx q[2],q[3];
rz(-0.726) q[1];
r(-3.78,2.028) q[1];
c3sqrtx q[1],q[0],q[3],q[2];
ccx q[3],q[2],q[0];
dcx q[3],q[2];
ch q[2],q[0];
cp(-1.901) q[0],q[2];
crx(-0.118) q[0],q[2];
cry(3.693) q[1],q[3];
crz(-1.785) q[3],q[2];
cswap q[3],q[0],q[1];
csx q[3],q[2];
cu(0.988,2.213,0.904,3.338) q[0],q[1];
cu1(-0.325) q[3],q[0];
cu3(2.821,0.744,-1.919) q[2],q[0];
cy q[1],q[2];
cz q[1],q[0];
ccz q[3],q[1],q[0];
h q[1];
p(-2.467) q[0];
rccx q[2],q[1],q[3];
rcccx q[3],q[2],q[0],q[1];
rx(-0.225) q[1];
rxx(-3.943) q[1],q[2];
ry(2.685) q[3];
ryy(-2.278) q[2],q[1];
rzz(3.709) q[0],q[2];
rzx(-0.142) q[1],q[3];
xx_minus_yy(0.716,-3.804) q[0],q[1];
xx_plus_yy(2.615,3.084) q[0],q[1];
ecr q[3],q[0];
s q[2];
sdg q[1];
cs q[3],q[1];
csdg q[3],q[2];
swap q[2],q[0];
iswap q[3],q[0];
sxdg q[2];
t q[0];
tdg q[3];
u(-3.153,1.065,-0.957) q[1];
u1(-0.55) q[3];
u2(1.057,2.482) q[3];
u3(-2.43,3.969,-2.054) q[3];
y q[1];
z q[3];
mcx_o5 q[0],q[1],q[2],q[3];
unitary q[2],q[0];
unitary_140612522990288 q[1];
