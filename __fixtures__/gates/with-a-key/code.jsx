import { Feature } from 'flags';

const items = [<Feature key="cart" name="on"><b>new</b></Feature>];
log(items[0].key, render(items));

// logs: ["cart <b>new</b>"]
