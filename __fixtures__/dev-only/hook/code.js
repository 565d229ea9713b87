import { useDevOnlyEffect } from './hook';

function View({ id }) {
  useDevOnlyEffect(() => log(id), [id]);
  return id;
}
log(View({ id: 1 }));

// logs: ["1"]
