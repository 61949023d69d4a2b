// The job routes.

import { recall, remember } from "../storage.js";
import { call } from "./http.js";

const MAX_REMEMBERED = 200;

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
export async function submitJob(operation, request, { placeholders, name, onbusy }) {
  const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const headers = { "Idempotency-Key": key };
  const job = await call(`${operation.route}/jobs`, { json: request, query: { name }, headers, onbusy });
  const known = [{ id: job.id, checksum: checksumOf(request), placeholders }, ...(recall("sent-jobs") ?? [])];
  remember("sent-jobs", known.slice(0, MAX_REMEMBERED), { lasting: true });
  return job;
}

function checksumOf(request) {
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5); // FNV-1a
}

function asRemembered(id) {
  return recall("sent-jobs")?.find((job) => job.id === id);
}

/** The service does not know which of a job's inputs were placeholders, so the browser that sent it remembers. */
export function placeholdersOfJob(id) {
  return asRemembered(id)?.placeholders ?? [];
}

/** Whether this browser sent that very request as this job. */
export function wasSentAs(id, request) {
  return Boolean(request) && asRemembered(id)?.checksum === checksumOf(request);
}

export const listJobs = (cursor, signal) => call("/v1/jobs", { query: { cursor }, signal });
export const readJob = (id, signal) => call(`/v1/jobs/${id}`, { signal });
export const cancelJob = (id) => call(`/v1/jobs/${id}/cancel`, { method: "POST" });
export const deleteJob = (id) => call(`/v1/jobs/${id}`, { method: "DELETE" });
