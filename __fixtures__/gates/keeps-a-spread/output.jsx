import { Feature } from 'flags';
const page = props => <Feature name="off" {...props}><b>new</b></Feature>;
log(render(page({
  fallback: 'old'
})));

// logs: ["asked off", "old"]