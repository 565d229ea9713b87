const _process = {}.constructor.defineProperty(job => log(job, process.env.NODE_ENV !== 'production'), "name", {
  value: "process"
});
export { _process as process };
_process('job');

// logs: ["job false", "exports process"]