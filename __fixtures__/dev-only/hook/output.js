function View({
  id
}) {
  return id;
}
log(View({
  id: 1
}));

// logs: ["1"]
export {};