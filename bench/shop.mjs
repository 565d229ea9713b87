// A React application with five unfinished features. Each has a library of its own, and reads its flag in another way.

export const PACKAGES = [
  ...['react@19.3.1', 'react-dom@19.3.1', 'tiny-invariant@1.3.3'],
  ...['canvas-confetti@1.9.4', 'chart.js@4.6.3', 'dayjs@1.11.23', 'fuse.js@7.5.0', 'marked@18.4.2'],
];

export const FEATURES = ['confetti', 'reports', 'delivery', 'search', 'reviews'];

export const FILES = {
  'flags.js': `export const isEnabled = (name) => localStorage.getItem(name) === 'on';
    export const Feature = ({ name, children }) => (isEnabled(name) ? children : null);`,
  'lib.js': "export * from './flags';",
  'state.js': `import { isEnabled } from './flags';
    export const useFuzzySearch = () => isEnabled('search');`,

  // A plain call.
  'checkout.js': `import confetti from 'canvas-confetti';
    import invariant from 'tiny-invariant';
    import { isEnabled } from './flags';
    export function pay(cart) {
      invariant(cart.length > 0, 'An empty cart cannot be paid for');
      if (__DEV__) console.debug('paying for', cart);
      if (isEnabled('confetti')) confetti();
    }`,
  // A lazy route.
  'routes.js': `import { lazy } from 'react';
    import { isEnabled } from './flags';
    const Reports = lazy(() => import('./reports'));
    export const routes = { ...(isEnabled('reports') && { '/reports': Reports }) };`,
  'reports.js': `import Chart from 'chart.js/auto';
    export default ({ data }) => <canvas ref={(canvas) => void new Chart(canvas, { type: 'bar', data })} />;`,
  // A re-export.
  'delivery.js': `import dayjs from 'dayjs';
    import { isEnabled } from './lib';
    export const Delivery = () => <p>{isEnabled('delivery') ? dayjs().add(2, 'day').format('dddd') : 'Soon'}</p>;`,
  // An exported hook.
  'search.js': `import Fuse from 'fuse.js';
    import { useFuzzySearch } from './state';
    export function useResults(items, query) {
      const isFuzzy = useFuzzySearch();
      return isFuzzy ? new Fuse(items).search(query).map(({ item }) => item) : items.filter((item) => item.includes(query));
    }`,
  // A gate.
  'reviews.js': `import { marked } from 'marked';
    export const Reviews = ({ text }) => <div dangerouslySetInnerHTML={{ __html: marked(text) }} />;`,
  'main.js': `import { createRoot } from 'react-dom/client';
    import { pay } from './checkout';
    import { Delivery } from './delivery';
    import { Feature } from './flags';
    import { Reviews } from './reviews';
    import { routes } from './routes';
    import { useResults } from './search';
    function Shop({ items, reviews }) {
      const found = useResults(items, location.hash.slice(1));
      return (
        <main onClick={() => pay(found)}>
          <Delivery />
          <Feature name="reviews"><Reviews text={reviews} /></Feature>
        </main>
      );
    }
    const Page = routes[location.pathname] ?? Shop;
    createRoot(document.body).render(<Page {...window.props} />);`,
};
