package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
)

// healthCommand is for an image that has no curl.
func (p *program) healthCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "health",
		Short: "Ask a server whether it is healthy, and exit with 1 if it is not",
		Args:  cobra.NoArgs,
	}

	addr := cmd.Flags().String("addr", usualAddress, "the server's `address`")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		answer, err := askHealth(cmd.Context(), *addr)
		if err != nil {
			return err
		}

		return p.say(answer)
	}

	return cmd
}

func askHealth(ctx context.Context, addr string) (string, error) {
	const longestAnswer = 1000

	ctx, stop := context.WithTimeout(ctx, 5*time.Second)
	defer stop()

	url := "http://" + strings.TrimPrefix(addr, "http://") + "/healthz"

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return "", dispatch.Invalid("addr", "%q is not an address; write it as %s", addr, usualAddress)
	}

	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", fmt.Errorf("the server does not answer: %w", err)
	}
	defer response.Body.Close()

	body, err := io.ReadAll(io.LimitReader(response.Body, longestAnswer))
	answer := strings.TrimSpace(string(body))

	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("the server answers %s: %s", response.Status, answer)
	}

	return answer, err
}
