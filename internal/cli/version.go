package cli

import (
	"runtime/debug"
	"strings"
)

// versionLine adds to the version what Go recorded of the source: a commit from a checkout, a module version from a download.
func versionLine(version string, build *debug.BuildInfo) string {
	line := "viz " + version
	if build == nil {
		return line
	}
	settings := map[string]string{}
	for _, setting := range build.Settings {
		settings[setting.Key] = setting.Value
	}
	var facts []string
	commit := settings["vcs.revision"]
	commit = commit[:min(len(commit), 12)]
	// An untagged commit's module version only repeats the commit.
	module := strings.TrimSuffix(build.Main.Version, "+dirty")
	if module != "" && module != "(devel)" && module != version && (commit == "" || !strings.HasSuffix(module, commit)) {
		facts = append(facts, "module "+module)
	}
	if commit != "" {
		facts = append(facts, "commit "+commit)
	}
	if settings["vcs.modified"] == "true" {
		facts = append(facts, "modified")
	}
	if len(facts) == 0 {
		return line
	}
	return line + " (" + strings.Join(facts, ", ") + ")"
}
