OPENQASM 2.0;
include "qelib1.inc";

gate v vq0 {
u3(0.5*pi,1.5*pi,0.5*pi) vq0;
}
gate vdg vdgq0 {
u3(3.5*pi,1.5*pi,0.5*pi) vdgq0;
}
gate cv cvq0,cvq1 {
u3(0.25*pi,1.5*pi,0.5*pi) cvq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvq1;
cx cvq0,cvq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvq1;
u3(3.75*pi,1.5*pi,0.5*pi) cvq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvq1;
cx cvq0,cvq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvq1;
}
gate cvdg cvdgq0,cvdgq1 {
u3(3.75*pi,1.5*pi,0.5*pi) cvdgq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvdgq1;
cx cvdgq0,cvdgq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvdgq1;
u3(0.25*pi,1.5*pi,0.5*pi) cvdgq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvdgq1;
cx cvdgq0,cvdgq1;
u3(0.5*pi,0.0*pi,1.0*pi) cvdgq1;
}
gate csxdg csxdgq0,csxdgq1 {
u3(0.0*pi,1.5*pi,0.25*pi) csxdgq0;
u3(0.5*pi,0.0*pi,1.0*pi) csxdgq1;
cx csxdgq0,csxdgq1;
u3(0.0*pi,1.5*pi,0.75*pi) csxdgq1;
cx csxdgq0,csxdgq1;
u3(0.0*pi,1.5*pi,0.25*pi) csxdgq1;
u3(0.5*pi,0.0*pi,1.0*pi) csxdgq1;
}
gate cs csq0,csq1 {
u3(0.0*pi,1.5*pi,0.75*pi) csq0;
cx csq0,csq1;
u3(0.0*pi,1.5*pi,0.25*pi) csq1;
cx csq0,csq1;
u3(0.0*pi,1.5*pi,0.75*pi) csq1;
}
gate csdg csdgq0,csdgq1 {
u3(0.0*pi,1.5*pi,0.25*pi) csdgq0;
cx csdgq0,csdgq1;
u3(0.0*pi,1.5*pi,0.75*pi) csdgq1;
cx csdgq0,csdgq1;
u3(0.0*pi,1.5*pi,0.25*pi) csdgq1;
}
gate ecr ecrq0,ecrq1 {
u3(1.0*pi,1.5*pi,1.0*pi) ecrq0;
u3(3.5*pi,1.5*pi,0.5*pi) ecrq1;
cx ecrq0,ecrq1;
}
gate zzmax zzmaxq0,zzmaxq1 {
u3(0.0*pi,1.5*pi,1.0*pi) zzmaxq0;
u3(0.5*pi,0.0*pi,0.0*pi) zzmaxq1;
cx zzmaxq0,zzmaxq1;
u3(0.5*pi,1.5*pi,1.0*pi) zzmaxq1;
}
gate iswapmax iswapmaxq0,iswapmaxq1 {
u3(0.5*pi,1.5*pi,0.5*pi) iswapmaxq0;
u3(0.5*pi,1.5*pi,0.5*pi) iswapmaxq1;
cx iswapmaxq0,iswapmaxq1;
u3(3.5*pi,1.5*pi,0.5*pi) iswapmaxq0;
u3(0.0*pi,1.5*pi,0.0*pi) iswapmaxq1;
cx iswapmaxq0,iswapmaxq1;
u3(3.5*pi,1.5*pi,0.5*pi) iswapmaxq0;
u3(3.5*pi,1.5*pi,0.5*pi) iswapmaxq1;
}
gate bridge bridgeq0,bridgeq1,bridgeq2 {
cx bridgeq0,bridgeq1;
cx bridgeq1,bridgeq2;
cx bridgeq0,bridgeq1;
cx bridgeq1,bridgeq2;
}
gate yyphase (param0) yyphaseq0,yyphaseq1 {
u3(0.0*pi,1.5*pi,0.0*pi) yyphaseq0;
cx yyphaseq1,yyphaseq0;
u3((param0/pi)*pi,0.0*pi,0.0*pi) yyphaseq1;
cx yyphaseq1,yyphaseq0;
u3(0.0*pi,1.5*pi,1.0*pi) yyphaseq0;
}
gate iswap (param0) iswapq0,iswapq1 {
u3(0.5*pi,1.5*pi,0.5*pi) iswapq0;
u3(0.5*pi,1.5*pi,0.5*pi) iswapq1;
cx iswapq0,iswapq1;
u3((-0.5*param0/pi)*pi,1.5*pi,0.5*pi) iswapq0;
u3(0.0*pi,1.5*pi,(0.5 - 0.5*param0/pi)*pi) iswapq1;
cx iswapq0,iswapq1;
u3(3.5*pi,1.5*pi,0.5*pi) iswapq0;
u3(3.5*pi,1.5*pi,0.5*pi) iswapq1;
}
gate eswap (param0) eswapq0,eswapq1 {
u3(0.0*pi,1.5*pi,1.0*pi) eswapq0;
u3(1.0*pi,1.5*pi,0.5*pi) eswapq1;
cx eswapq1,eswapq0;
u3(0.0*pi,1.5*pi,(1.0 - 0.5*param0/pi)*pi) eswapq0;
u3((0.5*param0/pi - 0.5)*pi,0.0*pi,0.0*pi) eswapq1;
cx eswapq0,eswapq1;
u3((0.5*param0/pi + 0.5)*pi,0.0*pi,0.0*pi) eswapq1;
cx eswapq1,eswapq0;
u3(1.0*pi,1.5*pi,0.5*pi) eswapq1;
u3(0.0*pi,1.5*pi,1.0*pi) eswapq1;
}
gate fsim (param0, param1) fsimq0,fsimq1 {
u3(0.5*pi,0.5*pi,0.5*pi) fsimq0;
u3(0.5*pi,0.0*pi,1.5*pi) fsimq1;
cx fsimq1,fsimq0;
u3(0.0*pi,1.5*pi,(1.0 - param0/pi)*pi) fsimq0;
u3((param0/pi - 0.5)*pi,0.0*pi,0.0*pi) fsimq1;
cx fsimq0,fsimq1;
u3((0.5*param1/pi + 0.5)*pi,0.0*pi,0.0*pi) fsimq1;
cx fsimq1,fsimq0;
u3(0.5*pi,(0.5 - 0.5*param1/pi)*pi,1.0*pi) fsimq0;
u3(0.5*pi,(-0.5*param1/pi - 0.5)*pi,0.5*pi) fsimq1;
}
gate phasediswap (param0, param1) phasediswapq0,phasediswapq1 {
u3(0.5*pi,1.5*pi,(param0/pi + 0.5)*pi) phasediswapq0;
u3(0.5*pi,1.5*pi,(0.5 - param0/pi)*pi) phasediswapq1;
cx phasediswapq0,phasediswapq1;
u3((-0.5*param1/pi)*pi,1.5*pi,0.5*pi) phasediswapq0;
u3(0.0*pi,1.5*pi,(0.5 - 0.5*param1/pi)*pi) phasediswapq1;
cx phasediswapq0,phasediswapq1;
u3(3.5*pi,(-param0/pi - 0.5)*pi,0.5*pi) phasediswapq0;
u3(3.5*pi,(param0/pi - 0.5)*pi,0.5*pi) phasediswapq1;
}
gate tk2 (param0, param1, param2) tk2q0,tk2q1 {
u3(1.5*pi,0.0*pi,1.5*pi) tk2q0;
u3(0.5*pi,1.5*pi,0.5*pi) tk2q1;
cx tk2q0,tk2q1;
u3(3.5*pi,(param0/pi + 3.0)*pi,0.5*pi) tk2q0;
u3(1.0*pi,0.0*pi,(param1/pi + 1.0)*pi) tk2q1;
cx tk2q0,tk2q1;
u3(0.5*pi,0.0*pi,0.5*pi) tk2q0;
u3(0.0*pi,1.5*pi,(param2/pi + 0.5)*pi) tk2q1;
cx tk2q0,tk2q1;
}
gate xxphase3 (param0) xxphase3q0,xxphase3q1,xxphase3q2 {
cx xxphase3q0,xxphase3q1;
u3((param0/pi)*pi,1.5*pi,0.5*pi) xxphase3q0;
cx xxphase3q0,xxphase3q1;
cx xxphase3q1,xxphase3q2;
u3((param0/pi)*pi,1.5*pi,0.5*pi) xxphase3q1;
cx xxphase3q1,xxphase3q2;
cx xxphase3q0,xxphase3q2;
u3((param0/pi)*pi,1.5*pi,0.5*pi) xxphase3q0;
cx xxphase3q0,xxphase3q2;
}
qreg q[3];
v q[0];
rx(1.405*pi) q[1];
h q[2];
sxdg q[0];
u1(0.827*pi) q[1];
vdg q[2];
u2(1.421*pi,0.98*pi) q[1];
sx q[2];
u3(2.664*pi,1.03*pi,3.3600000000000003*pi) q[1];
u3(2.5*pi,1.8359999999999999*pi,1.5790000000000002*pi) q[1];
ch q[1],q[2];
cv q[0],q[1];
cvdg q[2],q[0];
csx q[2],q[1];
csxdg q[1],q[0];
cs q[0],q[2];
csdg q[0],q[1];
ecr q[2],q[1];
zzmax q[1],q[2];
iswapmax q[2],q[1];
bridge q[0],q[1],q[2];
ccx q[0],q[1],q[2];
cswap q[1],q[0],q[2];
crx(2.292*pi) q[1],q[2];
cry(2.23*pi) q[1],q[0];
crz(1.734*pi) q[0],q[1];
cu1(0.334*pi) q[0],q[1];
rxx(2.808*pi) q[0],q[2];
yyphase(1.362*pi) q[1],q[2];
rzz(0.30799999999999983*pi) q[0],q[2];
iswap(1.6800000000000002*pi) q[2],q[1];
eswap(1.811*pi) q[1],q[2];
fsim(0.3959999999999999*pi,1.452*pi) q[2],q[1];
phasediswap(0.33099999999999996*pi,1.666*pi) q[0],q[1];
cu3(0.108*pi,0.08600000000000008*pi,1.131*pi) q[1],q[0];
tk2(1.263*pi,2.209*pi,3.363*pi) q[2],q[0];
xxphase3(0.5*pi) q[0],q[2],q[1];
