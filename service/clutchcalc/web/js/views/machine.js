// A machine's event: each element against its limit, and its playback.

import { Scrubber } from "../scrubber/scrubber.js";
import { elementTable } from "./elements.js";
import { STRETCHES, peakTable } from "./jam.js";

export const machineView = {
  above: (result) => elementTable(result.elements),
  below: (result, { form }) => [new Scrubber(result, (pointer) => form.focus(pointer)).element, peakTable(result)],
  covers: ["elements", "track", "series", ...Object.keys(STRETCHES)],
  exportsTrack: true,
  folded: ["energy"],
};
