function invariant(ok, message) {
  log(ok, message);
}
invariant(true, 'No id');

// logs: ["true No id"]