import 'telemetry';

// logs: ["loaded telemetry"]