import { useFlag } from 'flags';

const { value } = useFlag('on');
log(value, useFlag('off').value);

// logs: ["true false"]
