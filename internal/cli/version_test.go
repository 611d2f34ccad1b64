package cli

import (
	"runtime/debug"
	"testing"
)

func TestTheVersionNamesWhatGoRecorded(t *testing.T) {
	const commit, untagged = "0123456789abcdef0123456789abcdef01234567", "v0.0.0-20260102030405-0123456789ab"
	for _, c := range []struct{ version, module, commit, modified, want string }{
		{"dev", "(devel)", "", "", "viz dev"},
		{"dev", untagged, commit, "false", "viz dev (commit 0123456789ab)"},
		{"dev", untagged + "+dirty", commit, "true", "viz dev (commit 0123456789ab, modified)"},
		{"dev", untagged, "", "", "viz dev (module " + untagged + ")"},
		{"dev", "v1.2.0", commit, "false", "viz dev (module v1.2.0, commit 0123456789ab)"},
		{"v1.2.0", "v1.2.0", commit, "false", "viz v1.2.0 (commit 0123456789ab)"},
	} {
		build := &debug.BuildInfo{
			Main:     debug.Module{Version: c.module},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: c.commit}, {Key: "vcs.modified", Value: c.modified}},
		}
		if got := versionLine(c.version, build); got != c.want {
			t.Errorf("%s, want %s", got, c.want)
		}
	}
	if got := versionLine("dev", nil); got != "viz dev" {
		t.Error(got)
	}
}
