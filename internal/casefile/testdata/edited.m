function mpc = edited
% A made-up case, edited by hand.
define_constants;
mpc.version = '2';
mpc.baseMVA = 100;
%{
mpc.bus = [1 3 999];
%}
mpc.bus = [
	1, 3, 50000, 0;   % in kW
	7  1  1e5    0
	9  4  777    0;   % isolated
];
mpc.gen = [
	1 0 0 Inf -Inf 1 100 1 200 10;
	7 0 0 0 -1 1 100 1 ... continued
		300/2 0;
%	7 0 0 0 0 1 100 1 999 0;
	7 0 0 0 0 1 100 1 80 0;
];
mpc.branch = [1 7 0.01 0.1];
mpc.gencost = [
	2 0 0 4 0 0.01 20 -5;
	1 0 0 2 0 0 100 2500;
	2 0 0 2 30 0 0 0;
];
mpc.genfuel = {'coal'; 'ng'; 'it''s % oil'};
Zbase = mpc.bus(1, BASE_KV)^2;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / Zbase;
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
mpc.gen(end, GEN_STATUS) = 0; mpc.gen(1, 9) = mpc.gen(1, 9) * 1.5;
