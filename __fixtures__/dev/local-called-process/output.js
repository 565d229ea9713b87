const _process = job => log(job, process.env.NODE_ENV !== 'production');
_process('job');

// logs: ["job false", "exports process"]
export { _process as process };