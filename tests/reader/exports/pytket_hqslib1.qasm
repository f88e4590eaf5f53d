OPENQASM 2.0;
include "hqslib1.inc";

qreg q[3];
rz(1.0979999999999999*pi) q[0];
U1q(1.728*pi,0.452*pi) q[1];
h q[2];
sx q[2];
ZZ q[2],q[0];
cx q[0],q[1];
RZZ(-0.2320000000000002*pi) q[1],q[2];
Rxxyyzz(3.324*pi,1.258*pi,2.058*pi) q[2],q[0];
