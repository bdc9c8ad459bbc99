package main

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestBrowserSolvesSelectsAndFindsTheRunAfterARestart(t *testing.T) {
	t.Parallel()

	d := newDesk(t)
	url, stop := d.serve()
	b := newBrowser(t)
	b.open(url)
	b.accessible()
	b.fill("#field-case", "eed-10")
	b.until(query("#field-demand") + ".value === '2000'")

	b.fill("#field-demand", "13000")
	b.follow("#solve")
	b.sees("#field-demand-note", "Demand is 13,000 MW; this fleet gives")
	b.until(query("#field-demand") + ".value === '13000'")
	b.accessible()

	b.fill("#field-demand", "2,000")
	b.follow("#solve")
	b.sees("#grounds", "The best compromise costs")
	b.click("#search summary")

	for _, chart := range []string{"front", "mix", "cuts", "dispatch", "convergence"} {
		b.drawn(chart)
	}

	b.sees(".chip[aria-current]", "Compromise")
	b.sees("#proof", "proven optimal")

	provenShown := "echarts.getInstanceByDom(" + query("[data-chart=front]") +
		").getOption().legend[0].selected['Proven front']"
	b.until(provenShown + " === false")
	b.click("#show-proven")
	b.until(provenShown)
	b.accessible()

	evaluate[bool](b, "scrollTo(0, 0), true")

	at := evaluate[[2]float64](b, `{
		const element = `+query("[data-chart=front]")+`;
		const chart = echarts.getInstanceByDom(element);
		const cheapest = chart.getOption().series.find(s => s.id === "front").data[0].value;
		const [x, y] = chart.convertToPixel("grid", cheapest);

		const box = element.getBoundingClientRect();
		[box.x + x, box.y + y];
	}`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	b.sees("#finding", "The cheapest plan costs")
	b.sees("#selection", "111,498")
	b.sees("#result", "BSA with polish")
	b.sees("#polish", "in 23,400 evaluations")
	b.until("JSON.parse(" + query("#convergence") +
		".textContent).series.some(s => s.name === 'Polish starts' && s.data[0].value[0] === 23400)")
	b.do(chromedp.Focus("#point"), chromedp.KeyEvent(kb.ArrowRight))
	b.until("location.search === '?point=1'")

	address := evaluate[string](b, "location.href")

	stop()

	restarted, _ := d.serve()
	b.open(restarted + "/runs")
	b.accessible()
	b.follow("main a[href='/runs/1']")
	b.drawn("front")

	b.open(strings.Replace(address, url, restarted, 1))
	b.sees("#grounds", "Point 1 of the front")
	b.fill("#field-question", "max_tonnes")
	b.fill("#field-max_tonnes", "1.9")
	b.follow("#solve")
	b.sees("#grounds", "The cheapest plan under 1.9 t/h")

	b.open(restarted + "/cases/eed-10")
	b.drawn("curves-1")
	b.accessible()
}

func TestBrowserOffersTheExactSolverWhereAHeuristicFindsNothing(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url)
	b.fill("#field-question", "max_cost")
	b.fill("#field-max_cost", "121413")
	b.click("#expert summary")
	b.fill("#field-evaluations", "100")
	b.follow("#solve")
	b.sees("#result", "Such a plan exists")
	b.accessible()

	b.follow("#remedy")
	b.follow("#solve")
	b.sees("#headline", "The cleanest plan within 121,413 $/h")
	b.sees("#gap", "proven optimal")
}

func TestBrowserShowsLivePointsAndCancels(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url)
	b.click("#expert summary")
	b.fill("#field-weights", "501")
	b.fill("#field-evaluations", "600000")
	b.follow("#solve")
	b.until("JSON.parse(" + query("#live") + ".textContent).series[1].data?.length >= 2")
	b.drawn("live")
	b.accessible()
	b.follow("#cancel")
	b.sees("#result", "These are the points that it had found")
	b.drawn("front")
}
