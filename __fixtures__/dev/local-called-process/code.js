export const process = (job) => log(job, __DEV__);
process('job');

// logs: ["job false", "exports process"]
