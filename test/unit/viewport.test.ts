import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Viewport } from '../../src/webview/map/viewport';
import { SEEDED } from '../support/engine';

const maps = fc.tuple(
  fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 2 ** 27 })),
  fc.integer({ min: 150, max: 900 }),
  fc.nat(),
);

it('opens on every bucket, and zooms in on any one until it shows its keys', () => {
  fc.assert(
    fc.property(maps, ([buckets, width, any]) => {
      const bucket = any % buckets;
      let viewport = new Viewport(buckets, width, 210);
      expect(viewport.showsAll).toBe(true);
      for (let level = 0; viewport.span > 1; level++) {
        const { x, y } = viewport.placeOf(bucket);
        expect(viewport.bucketAt(x + 1, y + 1)).toBe(bucket - (bucket % viewport.per));
        expect(level).toBeLessThan(30);
        viewport = new Viewport(buckets, width, 210, viewport.zoomed('in', bucket));
        expect(bucket >= viewport.top && bucket < viewport.end).toBe(true);
      }
    }),
    SEEDED,
  );
});
