import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, open, settle } from "./browser.js";
import { firstRow, GALLERY, HAMLET, PILLAR_ROOM, teavis } from "./native.js";

const browser = await launch();
after(() => browser.close());
const gallery = readFileSync(GALLERY, "utf8");

function pageTest(name, options, body) {
  test(name, async () => {
    const page = await open(browser, options);
    await body(page);
    assert.deepEqual(page.faults, []);
    await page.close();
  });
}

/** The observer and its measures, by the export button. The pointer stays where it is. */
async function exported(page) {
  await settle(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.dispatchEvent("#export", "click"),
  ]);
  return JSON.parse(readFileSync(await download.path(), "utf8")).features[0].properties;
}

const shownNumber = async (page, selector) =>
  parseFloat((await page.innerText(selector)).replaceAll(",", ""));

/** Checks the area, as exported and as shown, against the command's on the same map. */
async function checkArea(page, map, ...flags) {
  const seen = await exported(page);
  const lens = [
    "--heading",
    seen.heading,
    "--fov",
    seen.fov,
    ...(seen.range ? ["--range", seen.range] : []),
  ];
  const { area } = firstRow("region", map, "--at", [seen.x, seen.y], ...lens, ...flags);
  assert.ok(Math.abs(seen.area - area) <= 1e-9 * area, `${seen.area} is not ${area}`);
  assert.ok(Math.abs((await shownNumber(page, "#area")) - area) <= 1e-3 * area);
  return seen;
}

/** Learns where the gallery lies on the screen, by pointing at two places in it. */
async function locate(page) {
  const { x, y, width, height } = await page.locator("#stage").boundingBox();
  const [left, top] = [Math.round(x + width / 2), Math.round(y + height / 2)];
  await page.mouse.move(left, top);
  const first = await exported(page);
  await page.mouse.move(left + 10, top);
  const scale = 10 / ((await exported(page)).x - first.x);
  return (mapX, mapY) => [left + (mapX - first.x) * scale, top - (mapY - first.y) * scale];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
  await settle(page);
}

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("#stage", "drop", { dataTransfer });
  await settle(page);
}

pageTest(
  "the region follows the pointer, and a drawn wall or obstacle blocks it",
  {},
  async (page) => {
    await checkArea(page, gallery);
    const place = await locate(page);
    await page.mouse.move(...place(11, 16.5));
    const before = await checkArea(page, gallery);
    assert.ok(Math.hypot(before.x - 11, before.y - 16.5) < 0.1);
    const alphaAt = (point) =>
      page.evaluate(
        ([x, y]) => {
          const canvas = document.getElementById("light");
          const { left, top } = canvas.getBoundingClientRect();
          return canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data[3];
        },
        place(...point),
      );
    assert.ok((await alphaAt([16, 16.5])) > 0);

    // Shut the door to the court: the wall's ends snap to its two jambs.
    await page.getByLabel("Wall").check({ force: true });
    await drag(page, place(12.75, 15.25), place(12.75, 17.75));
    await page.mouse.move(...place(11, 16.5));
    const shut = JSON.parse(gallery);
    shut.features.push({
      type: "Feature",
      geometry: {
        type: "LineString",
        coordinates: [
          [12.8, 15.2],
          [12.8, 17.8],
        ],
      },
    });
    assert.ok((await checkArea(page, JSON.stringify(shut))).area < before.area - 50);
    assert.equal(await alphaAt([16, 16.5]), 0);

    await page.getByLabel("Obstacle", { exact: true }).check({ force: true });
    await drag(page, place(22.5, 15), place(25.5, 18));
    await page.mouse.move(...place(24, 16.5));
    await settle(page);
    assert.equal(await page.innerText("#share"), "outside free space");
    await page.click("#undo");
    await page.click("#undo");
    await page.mouse.move(...place(11, 16.5));
    assert.equal((await checkArea(page, gallery)).area, before.area);
  },
);

pageTest("good files open, and a bad one gets a message and leaves the map", {}, async (page) => {
  const name = '<img src=x onerror="alert(1)">.txt';
  await drop(page, name, PILLAR_ROOM);
  const good = await checkArea(page, PILLAR_ROOM);
  assert.equal(await page.inputValue("#maps"), name);

  await drop(page, name, PILLAR_ROOM.replace("10 5", "10 <b>five</b>"));
  assert.ok((await page.innerText("#message")).startsWith(name));
  assert.equal(await page.locator("img, #message b").count(), 0);
  assert.deepEqual(await exported(page), good);

  await drop(page, "gallery.tvm", teavis("mesh", gallery, "--format", "tvm"));
  assert.equal(await page.isVisible("#notice"), false);
  await checkArea(page, gallery);
  await page.setInputFiles("#file", {
    name: "hamlet.geojson",
    mimeType: "",
    buffer: Buffer.from(HAMLET),
  });
  await checkArea(page, HAMLET);
  await page.selectOption("#polygons", "obstacles");
  await checkArea(page, HAMLET, "--polygons", "obstacles");
});

pageTest("keys move the observer, set its range and cone, and pin it", {}, async (page) => {
  const start = await exported(page);
  await page.press("#stage", "ArrowRight");
  for (const slider of ["#range", "#fov", "#fov", "#heading"]) await page.press(slider, "PageDown");
  await page.press("#range", "PageDown");
  const seen = await checkArea(page, gallery);
  assert.ok(seen.x > start.x && seen.range < 20 && seen.fov < 360 && seen.heading < start.heading);
  await page.press("#stage", "Enter");
  await settle(page);
  const share = (100 * seen.area) / firstRow("info", gallery).area;
  assert.ok(Math.abs((await shownNumber(page, "#covered")) - share) < 0.06);
  assert.ok(Math.abs((await shownNumber(page, "#blind")) + share - 100) < 0.06);
});

pageTest("the optimal mesh lowers the count of edges crossed", {}, async (page) => {
  const { x, y } = await exported(page);
  await page.getByLabel("Optimal").check();
  await checkArea(page, gallery);
  const delaunay = await shownNumber(page, "#cdt-count");
  assert.equal(
    delaunay,
    firstRow("region", gallery, "--at", [x, y], "--measure", "expansions").expansions,
  );
  assert.ok((await shownNumber(page, "#optimal-count")) < delaunay);
});

const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

pageTest("on a phone, one finger looks and two zoom", phone, async (page) => {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const session = await page.context().newCDPSession(page);
  const { y, height } = await page.locator("#stage").boundingBox();
  const swipe = async (...steps) => {
    for (const [i, columns] of [...steps, []].entries())
      await session.send("Input.dispatchTouchEvent", {
        type: i === 0 ? "touchStart" : columns.length ? "touchMove" : "touchEnd",
        touchPoints: columns.map((x, id) => ({ x, y: y + height / 2 - 10, id })),
      });
  };
  await swipe([180], [200], [220]);
  const wide = await checkArea(page, gallery);
  assert.ok(wide.x > 28);
  await swipe([150, 210], [135, 225], [120, 240]);
  await swipe([180], [200], [220]);
  const close = await exported(page);
  assert.ok(Math.abs((wide.x - 24) / (close.x - 24) - 2) < 0.1);
  assert.equal(await page.isVisible("#cover"), false);
});
