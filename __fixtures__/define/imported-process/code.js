import { env } from 'node:process';

log(env.REGION);

// logs: ["eu"]
