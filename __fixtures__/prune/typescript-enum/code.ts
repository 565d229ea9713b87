import { isEnabled } from 'flags';
import { draw, type Data } from './charts';

enum Layout {
  Grid = 'grid',
}
const data: Data = isEnabled('off') ? draw(Layout.Grid) : 'old';
log(data);

// logs: ["old"]
