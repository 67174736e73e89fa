package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/demosite"
)

func (a *app) demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "demo",
		Short:   "Crawl a built-in sample newspaper, served on loopback; needs no network",
		Example: "  siterank demo\n  siterank demo --damping 0.99 --format json",
		Args:    takes(),
	}
	c := a.crawlFlags(command)
	latency := command.Flags().Duration("latency", 10*time.Millisecond, "how long the sample site takes to answer")
	command.RunE = func(command *cobra.Command, _ []string) error {
		url, stop, err := demosite.Serve(command.Context(), *latency)
		if err != nil {
			return err
		}
		c.settings.Crawl.URL = url
		return errors.Join(c.run(command.Context()), stop())
	}
	return command
}
