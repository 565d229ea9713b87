import { isEnabled } from 'flags';
import { useMemo } from 'react';

function Cart() {
  const isNew = useMemo(() => isEnabled('off'), []);
  return isNew ? 'new' : 'old';
}
log(Cart());

// logs: ["old"]
