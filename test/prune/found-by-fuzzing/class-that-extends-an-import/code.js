import { isEnabled } from 'flags';
import Base from './base';

class Trusted extends Base {}
class Unsure extends log(null) {}
if (isEnabled('off')) log(Trusted, Unsure);

// logs: ["null"]
