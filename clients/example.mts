// A rating, an error and a job, through openapi-fetch and the types of `clients/generate typescript FOLDER`.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import createClient from "openapi-fetch";
import type { components, paths } from "./clutchcalc.js";

// Naming the JSON types keeps the CSV form of a result out of `data`.
const client = createClient<paths, "application/json" | "application/problem+json">({
  baseUrl: process.env.CLUTCHCALC_URL ?? "http://127.0.0.1:8000",
  headers: { Authorization: `Bearer ${process.env.CLUTCHCALC_API_KEY ?? "unused"}` },
});

const clutch: components["schemas"]["SafetyOverrunningRequest"] = {
  ball_circle_diameter_mm: 58,
  ball_diameter_mm: 9.128,
  ball_count: 8,
  groove_angle_deg: 30,
  speed_rpm: 1500,
  friction: 0.1,
  spring_force_n: 50,
  spring_rate_n_per_mm: 20,
};

const { data: rating } = await client.POST("/v1/calculations/safety-overrunning", { body: clutch });
assert(rating);
console.log(`Trips at ${rating.trip_torque_nm.toFixed(3)} N·m`);

const { error } = await client.POST("/v1/calculations/safety-overrunning", { body: { ...clutch, ball_count: 100 } });
assert(error?.code === "balls_overlap");
console.log(`${error.errors[0].pointer}: ${error.errors[0].detail}`);

const { data: catalogue } = await client.GET("/v1/calculations");
assert.equal(catalogue?.items.find((item) => item.name === "safety-overrunning")?.example.ball_count, 8);

let { data: job } = await client.POST("/v1/studies/sweep/jobs", {
  body: {
    base: { safety_overrunning: clutch },
    vary: [{ field: "ball_count", values: [8, 100] }],
    outputs: ["trip_torque_nm"],
  },
});
assert(job);
const params = { path: { id: job.id } };
while (job?.status === "queued" || job?.status === "running") {
  await sleep(500);
  ({ data: job } = await client.GET("/v1/jobs/{id}", { params }));
}
const { data: sweep } = await client.GET("/v1/studies/sweep/jobs/{id}/result", { params });
assert(sweep);
const [feasible, infeasible] = sweep.columns[1].values;
assert(feasible !== null && Math.abs(feasible - rating.trip_torque_nm) < 1e-9);
assert.equal(infeasible, null);
console.log(`The job ${job?.status} at ${job?.finished_at}`);
