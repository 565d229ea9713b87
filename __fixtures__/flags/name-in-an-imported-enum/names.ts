export enum Flag {
  Cart = 'on',
}
