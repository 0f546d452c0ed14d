import createClient from "openapi-fetch";
import type { paths } from "./api.js";
import { backtest, itemList, plan, requests, rules, shop } from "./requests.js"; // written by test_generated.py

declare const process: { argv: string[] };
const client = createClient<paths>({ baseUrl: process.argv[2] });

const answers = await Promise.all(requests.map((body) => client.POST("/optimize", { body })));
const batch = await client.POST("/batch", { body: { items: requests } });
const sweep = await client.POST("/sweep", {
  body: { base: requests[0], axes: [{ parameter: "ordering_cost", values: [32, -1] }] },
});
const refused = await client.POST("/optimize", {
  body: {
    model: "general",
    parameters: { ordering_cost: 8, unit_cost: 1, holding_cost: 1, demand_rate: 1, credit_period: 30 },
  },
});

const daily = {
  "/rules": (await client.POST("/rules", { body: rules })).data,
  "/plan": (await client.POST("/plan", { body: plan })).data,
  "/backtest": (await client.POST("/backtest", { body: backtest })).data,
};

function asForm(files: unknown): FormData {
  const form = new FormData();
  for (const [name, content] of Object.entries(files as Record<string, BlobPart>)) form.append(name, new Blob([content]));
  return form;
}

const uploads = [
  await client.POST("/batch/file", { body: itemList }),
  await client.POST("/batch/file", { body: { file: itemList }, bodySerializer: asForm }),
];
const shopPlan = await client.POST("/plan/file", { body: shop, bodySerializer: asForm });
const streamed = await client.POST("/plan", { body: plan, headers: { Accept: "application/x-ndjson" }, parseAs: "text" });
const workbook = await client.POST("/batch/file", {
  body: itemList,
  headers: { Accept: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" },
  parseAs: "blob",
});

console.log(JSON.stringify({
  optimize: answers.map(({ data }) => data?.total_cost),
  batch: batch.data?.results.map(({ result }) => result?.total_cost),
  // As CSV or NDJSON the same route gives text.
  sweep: typeof sweep.data === "object" ? sweep.data.points.map((point) => point.total_cost ?? point.error?.code) : null,
  error: refused.error?.errors[0].field,
  daily,
  uploads: uploads.map(({ data }) => data),
  shopOrder: typeof shopPlan.data === "object" ? shopPlan.data.results[0].result?.order_quantity : null,
  streamedLines: streamed.data?.trim().split("\n").length,
  workbookStart: await workbook.data?.slice(0, 2).text(),
}));
