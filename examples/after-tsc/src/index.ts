import invariant from 'tiny-invariant';
import warning from 'tiny-warning';

const RATES: Record<string, number | undefined> = { EUR: 1, USD: 1.25 };

export function convert(euros: number, currency: string): number {
  const rate = RATES[currency];
  invariant(rate, `There is no rate for ${currency}`);
  warning(euros >= 0, 'The amount is negative');
  return euros * rate;
}
