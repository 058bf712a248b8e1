// Talking to the server.

/** The objects of the answer, which has one on each line. Without `fields` it is a GET. */
export async function request(path, fields, signal) {
  const posted = fields && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
  };
  const response = await fetch(path, { ...posted, signal }).catch((error) => {
    throw signal?.aborted ? error : new Error("The server does not answer. Is fst serve running?");
  });
  const lines = (await response.text()).split("\n").filter(Boolean);
  const objects = lines.map((line) => JSON.parse(line));
  if (!response.ok) throw new Error(objects[0].error);
  return objects;
}
