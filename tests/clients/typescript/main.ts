import createClient from "openapi-fetch";
import type { paths } from "./api.js";
import { requests } from "./requests.js"; // written by test_generated.py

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

console.log(JSON.stringify({
  optimize: answers.map(({ data }) => data?.total_cost),
  batch: batch.data?.results.map(({ result }) => result?.total_cost),
  // As CSV or NDJSON the same route gives text.
  sweep: typeof sweep.data === "object" ? sweep.data.points.map((point) => point.total_cost ?? point.error?.code) : null,
  error: refused.error?.errors[0].field,
}));
