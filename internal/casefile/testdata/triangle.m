function mpc = triangle
% A made-up case of three buses, in which the cheap unit is behind a weak line.
mpc.version = '2';
mpc.baseMVA = 50;
mpc.bus = [
	10 3 0  0 0;
	20 1 0  0 0;
	30 1 88 0 2;
	40 4 7  0 0;
];
mpc.gen = [
	10 0 0 0 0 1 100 1 200 0;
	30 0 0 0 0 1 100 1 200 0;
	40 0 0 0 0 1 100 1 200 0;
];
mpc.branch = [
	10 20 0.3 0.1  0 0  0 0 0 0 1 0    0;
	20 30 0.3 0.05 0 0  0 0 2 0 1 -360 360;
	10 30 0.3 0.1  0 40 0 0 0 0 1 -360 360;
	10 30 0.3 0.1  0 99 0 0 0 0 0 -360 360;
	30 40 0.3 0.1  0 99 0 0 0 0 1 -360 360;
];
mpc.gencost = [
	2 0 0 2 10 0;
	2 0 0 2 30 0;
	2 0 0 2 1  0;
];
mpc.genfuel = {'coal'; 'ng'; 'wind'};
