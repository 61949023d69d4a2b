// The job routes.

import { call } from "./http.js";

export const STATUS_LABELS = {
  queued: "Queued",
  running: "Running",
  succeeded: "Finished",
  failed: "Failed",
  cancelled: "Cancelled",
};

export function isActive(job) {
  return job.status === "queued" || job.status === "running";
}

/** The idempotency key lets a busy service be asked again without the work being queued twice. */
export function submitJob(operation, request, onbusy) {
  const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return call(`${operation.route}/jobs`, { json: request, headers: { "Idempotency-Key": key }, onbusy });
}

export const listJobs = (cursor, signal) => call("/v1/jobs", { query: { cursor }, signal });
export const readJob = (id, signal) => call(`/v1/jobs/${id}`, { signal });
export const cancelJob = (id) => call(`/v1/jobs/${id}/cancel`, { method: "POST" });
export const deleteJob = (id) => call(`/v1/jobs/${id}`, { method: "DELETE" });
