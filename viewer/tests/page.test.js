// What a user can see and do in the viewer.

import assert from "node:assert/strict";

import { drag, measure, pageTest, shape, texts } from "./support.js";

const OFFICE = `
  open util/ordering[Desk]
  abstract sig Person { age: Int, likes, helps: set Person, desk: lone Desk }
  one sig Ann, Bob extends Person {}
  sig Desk {}
  sig Boss in Person {}
  pred show[p: Person] {
    p = Bob and Boss = Ann and age = Ann->3 + Bob->5 and desk = Ann->first
    likes = Ann->Bob + Bob->Bob and helps = Ann->Bob
  }
  run show for 1`;

const RELAY = `
  abstract sig Runner { var faces: lone Runner }
  one sig A, B, C extends Runner {}
  var one sig Baton in Runner {}
  run {
    Baton = A and Baton' = B and Baton'' = C and faces = A->B
    after always (no faces and Baton'' = Baton)
  }`;

const SEATING = `
  open util/ordering[Round]
  sig Round {}
  one sig Chair {}
  abstract sig Guest { seat: Chair -> Round }
  one sig Ann, Bob extends Guest {}
  run { seat = Ann->Chair->first + Bob->Chair->last } for 2`;

pageTest("the graph shows atoms, edges, marks and attributes", { model: OFFICE }, async (page) => {
  assert.deepEqual(await texts(page, ".node > text"), ["Ann", "Bob", "Desk$0"]);
  assert.deepEqual(await texts(page, ".label"), ["desk", "helps", "likes", "likes"]);
  assert.deepEqual(await texts(page, ".mark"), ["$show_p", "Boss"]);
  assert.deepEqual(await texts(page, ".attribute"), ["age: 3", "age: 5"]);
  const looks = ["Ann", "Bob", "Desk$0"].map((title) =>
    shape(page, title).evaluate((it) => [it.tagName, getComputedStyle(it).fill]));
  const [ann, bob, desk] = await Promise.all(looks);
  assert.deepEqual(ann, bob);
  assert.ok(ann[0] !== desk[0] && ann[1] !== desk[1]);
});

pageTest("no label covers another, and text stays within its node", { model: OFFICE }, async (page) => {
  const boxes = (/** @type {string} */ selector) =>
    page.locator(selector).evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  const labels = await boxes(".label text");
  for (const [a, b] of labels.flatMap((label, index) => labels.slice(0, index).map((other) => [label, other]))) {
    assert.ok(a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top);
  }
  const [shapes, nodes] = [await boxes(".shape"), await boxes(".node")];
  assert.deepEqual(nodes.map((it) => Math.round(it.width)), shapes.map((it) => Math.round(it.width)));
});

pageTest("the graph pans, zooms and fits again", { model: OFFICE }, async (page) => {
  const ann = shape(page, "Ann");
  const start = await measure(ann);
  await drag(page, { x: 230, y: 80 }, 40, 30);
  assert.deepEqual(await measure(ann), { ...start, x: start.x + 40, y: start.y + 30 });
  await page.mouse.wheel(0, -300);
  const isWider = (/** @type {number} */ width) => document.querySelector(".shape").getBoundingClientRect().width > width;
  await page.waitForFunction(isWider, 1.5 * start.width);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.deepEqual(await measure(ann), start);
});

pageTest("a dragged node takes its edges along", { model: OFFICE }, async (page) => {
  const [desk, ann] = [shape(page, "Desk$0"), shape(page, "Ann")];
  const [deskStart, annStart] = [await measure(desk), await measure(ann)];
  await drag(page, deskStart, -200, 60);
  const moved = await measure(desk);
  assert.deepEqual([moved, await measure(ann)], [{ ...deskStart, x: deskStart.x - 200, y: deskStart.y + 60 }, annStart]);
  const tip = await page.locator(".edge", { hasText: "desk" }).locator(".line").evaluate((line) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength()).matrixTransform(line.getScreenCTM());
    return { x, y };
  });
  assert.ok(Math.hypot(tip.x - moved.x, tip.y - moved.y) <= moved.width / 2 + 2);
});

pageTest("relations and sigs can be hidden", { model: OFFICE }, async (page) => {
  for (const name of ["Person.likes", "Person.age", "Desk"]) await page.getByLabel(name, { exact: true }).uncheck();
  assert.deepEqual(await texts(page, ".node > text, .label, .attribute"), ["Ann", "Bob", "helps"]);
  await page.getByLabel("Person.likes").check();
  assert.deepEqual(await texts(page, ".label"), ["helps", "likes", "likes"]);
});

pageTest("tables list every tuple", { model: OFFICE }, async (page) => {
  await page.getByRole("button", { name: "Tables" }).click();
  const cells = (/** @type {string} */ name) => page.getByRole("table", { name, exact: true }).locator("td");
  assert.deepEqual(await cells("Person.age").allTextContents(), ["Ann$0", "3", "Bob$0", "5"]);
  assert.deepEqual(await cells("$show_p").allTextContents(), ["Bob$0"]);
  assert.equal(await page.locator("#graph").isVisible(), false);
});

pageTest("a projection shows one atom's share at a time", { model: SEATING }, async (page) => {
  assert.deepEqual(await texts(page, ".label"), ["seat[Chair]", "seat[Chair]"]);
  await page.getByLabel("Projection").selectOption("Round");
  assert.deepEqual(await texts(page, ".node > text, .label"), ["Ann", "Bob", "Chair", "seat"]);
  const seated = async () => {
    const id = await page.locator(".edge:not(.gone)").getAttribute("data-from");
    return texts(page, `[data-node="${id}"] > text`);
  };
  assert.deepEqual(await seated(), ["Ann"]);
  await page.getByRole("button", { name: "Next Round" }).click();
  assert.deepEqual(await seated(), ["Bob"]);
});

const PROJECTING_THEME = `<alloy><view>
  <projection><type name="Round"/><type name="Chair"/></projection>
  <node shape="Circle" color="Red" label="Annie"><type name="Ann"/></node>
</view></alloy>`;

pageTest("the model's theme applies", { model: SEATING, theme: PROJECTING_THEME }, async (page) => {
  assert.equal(await shape(page, "Annie").evaluate((it) => it.tagName), "ellipse");
  assert.deepEqual(await texts(page, ".node:has(.mark) > text"), ["Annie"]);
  await page.getByLabel("Round", { exact: true }).selectOption("Round$1");
  assert.deepEqual(await texts(page, ".node:has(.mark.new) > text"), ["Bob"]);
  await page.getByLabel("Projection").selectOption("None");
  assert.equal((await texts(page, ".node")).length, 5);
});

const SEVERAL = { model: "sig A {} run two { some A } for 2 check holds { A = A }", flags: ["--instances", "0"] };

pageTest("commands and instances can be stepped through", SEVERAL, async (page) => {
  const first = (await texts(page, ".node")).length;
  await page.getByRole("button", { name: "Next instance" }).click();
  assert.deepEqual([first, (await texts(page, ".node")).length].sort(), [1, 2]);
  await page.keyboard.press("n");
  assert.deepEqual(await texts(page, "#instance"), ["2 of 2"]);
  await page.getByLabel("Command").selectOption({ index: 1 });
  assert.deepEqual(await texts(page, "#message, .node"), ["no counterexample within the scope"]);
});

pageTest("a trace marks its loop and its changes, and nodes keep their places", { model: RELAY }, async (page) => {
  assert.deepEqual(await page.locator("#timeline button").allTextContents(), ["0start", "1+1 −2", "2+1 −1"]);
  assert.deepEqual(await texts(page, ".loop button"), ["1+1 −2", "2+1 −1"]);
  await drag(page, await measure(shape(page, "C")), 50, 50);
  const places = () => Promise.all(["A", "B", "C"].map((title) => measure(shape(page, title))));
  const before = await places();
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await places(), before);
  assert.deepEqual(await texts(page, ".node:has(.mark.new) > text, .label.gone"), ["B", "faces"]);
  assert.deepEqual(await texts(page, "#changes"), ["State 1: Baton +B$0 −A$0; Runner.faces −A$0→B$0"]);
  for (const key of ["ArrowRight", "ArrowRight", "t"]) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, "[aria-current=true], tr.new"), ["1+1 −2", "B$0"]);
});

pageTest("the keyboard reaches nodes and moves them", { model: OFFICE }, async (page) => {
  const start = await measure(shape(page, "Ann"));
  await page.getByRole("checkbox").last().focus();
  for (const key of ["Tab", "Shift+ArrowDown"]) await page.keyboard.press(key);
  assert.equal((await measure(shape(page, "Ann"))).y, start.y + 24);
  await page.keyboard.press("+");
  assert.ok((await measure(shape(page, "Ann"))).width > 1.2 * start.width);
  await page.keyboard.press("?");
  assert.ok(await page.getByRole("dialog").isVisible());
});

pageTest("colours follow the system until they are switched", { model: OFFICE, colorScheme: "dark" }, async (page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(20, 23, 29)");
  await page.keyboard.press("d");
  assert.equal(await background(), "rgb(255, 255, 255)");
});

const MARKUP = "</script><img src=x><!--&lt;";
const WITH_MARKUP = {
  model: `one sig A { text: String } run { A.text = "${MARKUP}" }`,
  theme: '<alloy><view><node label="&lt;img src=y&gt;"><type name="A"/></node></view></alloy>',
};

pageTest("markup in strings and labels stays text", WITH_MARKUP, async (page) => {
  assert.deepEqual(await texts(page, ".node > text, .attribute"), ["<img src=y>", `text: "${MARKUP}"`]);
  await page.keyboard.press("t");
  assert.ok((await texts(page, "td")).includes(`"${MARKUP}"`));
  assert.equal(await page.locator("img, image").count(), 0);
});

const TOO_LARGE = { model: "sig A {} run {} for exactly 5001 A", status: 3 };

pageTest("an instance that is too large to draw says so, and has its tables", TOO_LARGE, async (page) => {
  assert.match(await page.locator("#message").innerText(), /^Not drawn: .*5001 nodes/);
  await page.keyboard.press("t");
  assert.equal(await page.locator("#message").textContent(), "");
  assert.ok((await page.locator("#tables").innerText()).includes("A$0"));
});
