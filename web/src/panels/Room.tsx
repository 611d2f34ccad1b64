import { useState } from "preact/hooks";
import { connection } from "../net/socket";
import { explore, follow, following } from "../state/mirroring";
import { demoted, presenterLost, presenterSeen, publicAddresses, room, tooLarge } from "../state/room";
import { Dialog, Select } from "../ui/controls";
import { lazy } from "../ui/lazy";
import { closeSheet, openSheet } from "./sheet";

const QRCode = lazy(() => import("../later").then((module) => module.QRCode));

function headCount(): string {
  const { following = 0, exploring = 0 } = room.value ?? {};
  return `${following} following${exploring > 0 ? `, ${exploring} exploring` : ""}`;
}

export function JoinSheet() {
  const links = publicAddresses.value;
  const [chosen, choose] = useState(links[0]);
  return (
    <Dialog title="Join this room" onClose={closeSheet} narrow>
      <div class="join">
        <QRCode link={chosen} />
        <strong>{chosen}</strong>
        <p>{headCount()}</p>
        {links.length > 1 && (
          <Select
            label="This computer's other addresses"
            value={chosen}
            options={links.map((link) => [link, link])}
            onChange={choose}
          />
        )}
      </div>
    </Dialog>
  );
}

function followerStatus() {
  if (connection.value === "lost") return "No connection to the presenter";
  if (presenterSeen.value) return ["Following", <span key="whom"> the presenter</span>];
  return presenterLost.value ? "The server was restarted. Waiting for the presenter" : "Waiting for the presenter";
}

/** Why the room does not see what the presenter sees. */
export function RoomTrouble() {
  const forPresenter = "This problem is over 1 MB, so followers cannot see it. Name its file on the command line, and they can.";
  const text = demoted.value
    ? "This page no longer presents, as after a restart. Open the link that viz has printed, and you carry on from this screen."
    : tooLarge.value &&
      (room.value?.presenter
        ? forPresenter
        : "The presenter's problem is too large for your device to follow. Look at the projector for now.");
  return text ? (
    <p class="error room-trouble" role="alert">
      {text}
    </p>
  ) : null;
}

/** The presenter's head count, or a student's way out of the room and back. */
export function RoomStatus({ withAddress = false }) {
  const now = room.value;
  if (!now) return null;
  if (now.presenter) {
    const [link] = publicAddresses.value;
    return (
      <button type="button" class="room" aria-haspopup="dialog" title="Show how to join" onClick={() => openSheet("join")}>
        {withAddress && <QRCode link={link} />}
        {withAddress && <strong>{link}</strong>}
        <span data-heads>{headCount()}</span>
      </button>
    );
  }
  return (
    <span class="room visitor">
      {following.value && (
        <span role="status" data-usual={presenterSeen.value && connection.value !== "lost"}>
          {followerStatus()}
        </span>
      )}
      <button
        type="button"
        class="primary"
        aria-label={following.value ? "Explore" : "Follow the presenter"}
        onClick={following.value ? explore : follow}
      >
        {following.value ? "Explore" : ["Follow", <span key="whom"> the presenter</span>]}
      </button>
    </span>
  );
}
