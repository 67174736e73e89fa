# The built-in ad markers. docs/audit.md describes the fields.

- {network: gpt, in: code, has: /gpt.js, match: '/gpt\.js\b'}
- {network: gpt, in: url, has: /pubads_impl}
- {network: gpt, in: script, has: defineSlot, match: 'defineSlot\s*\('}
- {network: gpt, in: script, has: defineSlot, match: 'defineSlot\s*\([^;]{1,400}?,\s*["''`](?P<slot>[\w:.-]+)["''`]\s*\)', slot: true}
- {network: gpt, in: script, has: defineOutOfPageSlot, match: 'defineOutOfPageSlot\s*\((?:[^;)]*,\s*["''`](?P<slot>[\w:.-]+)["''`])?', slot: true, out-of-page: true}
- {network: gpt, in: script, has: Slot, match: 'define(?:OutOfPage)?Slot\s*\(\s*\\?["''`]\\?/?(?P<account>\d{3,})[,/\\]', system: admanager.google.com}
- {network: gpt, in: id, has: div-gpt-ad, slot: true}
- {network: gpt, in: id, has: google_ads_iframe_/, match: 'google_ads_iframe_/(?P<account>\d+)', system: admanager.google.com}
- {network: gpt, in: url, has: doubleclick.net/gampad/ad, match: 'iu=(?:/|%2F)(?P<account>\d+)', system: admanager.google.com}

- {network: doubleclick-legacy, in: url, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?ad[ji]?/', system: admanager.google.com, slot: true}
- {network: doubleclick-legacy, in: script, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?(?:ad[ji]|jump)/', system: admanager.google.com}
- {network: doubleclick-legacy, in: link, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?jump/', system: admanager.google.com}

- {network: adsense, in: class, has: adsbygoogle, match: '^ins ', slot: true}
- {network: adsense, in: url, has: /show_ads.js, slot: true}
- {network: adsense, in: code, has: /adsbygoogle.js}
- {network: adsense, in: script, has: /show_ads.js}
- {network: adsense, in: code, has: adsbygoogle.js, match: 'adsbygoogle\.js\?(?:[^"''\s]*&)?client=ca-(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: attribute, has: data-ad-client, match: 'data-ad-client="\s*(?:ca-)?(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: script, has: google_ad_client, match: 'google_ad_client\\?["'']?\s*[=:]\s*\\?["''](?:ca-)?(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: script, has: google_ad_client, match: 'google_ad_client\\?["'']?\s*[=:]\s*\\?["''](?P<account>ca-[a-z0-9]+_[\w-]+)', system: google.com}

- {network: amp-ad, in: tag, has: amp-ad, slot: true}
- {network: amp-ad, in: tag, has: amp-embed, slot: true}
- {network: amp-ad, in: tag, has: amp-auto-ads}
- {network: amp-ad, in: tag, has: amp-ad, match: 'data-slot="/?(?P<account>\d{3,})[,/]', system: admanager.google.com}

- {network: prebid, in: code, has: prebid, match: '(?:^|[/"''])prebid(?:[\d._-][\w.-]*)?\.js\b|/prebid\.js@'}
- {network: prebid, in: script, has: addAdUnits}
- {network: prebid, in: script, has: medianet, match: 'medianet["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?\bcid["'']?\s*:\s*["''](?P<account>8CU\w+)', system: media.net, seller: true}
- {network: prebid, in: script, has: rubicon, match: 'rubicon["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?accountId["'']?\s*:\s*["'']?(?P<account>\d+)', system: rubiconproject.com, seller: true}
- {network: prebid, in: script, has: pubmatic, match: 'pubmatic["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?publisherId["'']?\s*:\s*["'']?(?P<account>\d+)', system: pubmatic.com, seller: true}

- {network: amazon, in: code, has: /apstag.js}
- {network: amazon, in: code, has: /amzn_ads.js}
- {network: amazon, in: script, has: apstag.init, match: 'apstag\.init\s*\((?:[^;]{0,300}?pubID["'']?\s*:\s*["'']?(?P<account>[\da-f]{8}-[\da-f-]{27}|\d{3,6}\b))?', system: aps.amazon.com, seller: true}
- {network: amazon, in: url, has: amazon-adsystem.com/e/dtb/bid, match: '[?&]src=(?P<account>\d{4})\b', system: aps.amazon.com, seller: true}

- {network: taboola, in: script, has: _taboola, match: '\b_taboola\s*(?:\.push|=)'}
- {network: taboola, in: id, has: taboola-, match: '^div .*id="taboola-[^"]*(?:below|above|right|left|mid|top|bottom|article|thumbnail|feed|widget|rail|stream|container|home|ad|\d)', slot: true}
- {network: taboola, in: code, has: libtrc, match: 'libtrc\\?/(?P<account>[\w-]+)\\?/loader\.js', system: taboola.com}

- {network: outbrain, in: class, has: OUTBRAIN, match: 'data-widget-id=', slot: true}
- {network: outbrain, in: attribute, has: data-ob-template, match: 'data-ob-template="(?P<account>[^"]+)', system: outbrain.com}
- {network: outbrain, in: code, has: /outbrain.js}

- {network: medianet, in: code, has: contextual.media.net, match: 'contextual\.media\.net(?:[^"''\s]*?[?&;]cid=(?P<account>8CU\w+))?', system: media.net, seller: true}
- {network: medianet, in: script, has: _mNDetails.loadTag, match: 'loadTag\s*\(\s*["''](?P<slot>\w+)', slot: true}
- {network: medianet, in: script, has: medianet_crid, match: 'medianet_crid\s*=', slot: true}

- {network: ezoic, in: code, has: ezojs.com/, match: 'ezojs\.com/(?:ezoic/(?:sa\b|ezoic)|basicads|ezoic\.js)'}
- {network: ezoic, in: id, has: ezoic-pub-ad-placeholder-, slot: true}

- {network: mediavine, in: code, has: scripts.mediavine.com, match: 'scripts\.mediavine\.com\\?/tags\\?/(?P<account>[\w-]+)\.js', system: mediavine.com}
- {network: mediavine, in: code, has: scripts.scriptwrapper.com, match: 'scriptwrapper\.com\\?/tags\\?/(?P<account>[\w-]+)\.js', system: mediavine.com}

- {network: raptive, in: code, has: ads.adthrive.com}
- {network: raptive, in: code, has: /ads.min.js, match: '/sites\\?/(?P<account>[\da-f]{24})\\?/ads\.min\.js', system: raptive.com}

- {network: carbon, in: url, has: /carbon.js, match: 'carbon\.js\?(?:.*&)?(?:serve|zoneid)=(?P<account>\w+)', system: carbonads.net, slot: true}
- {network: carbon, in: script, has: /carbon.js, match: 'carbon\.js\?serve=(?P<account>\w+)?', system: carbonads.net}
- {network: ethicalads, in: attribute, has: data-ea-publisher, match: 'data-ea-publisher="(?P<account>[^"]+)', system: ethicalads.io, slot: true}
- {network: ethicalads, in: code, has: ethicalads.min.js}
- {network: buysellads, in: script, has: _bsa.init, match: '_bsa\.init\s*\((?:\s*["''][^"'']*["'']\s*,\s*["''](?P<account>\w+))?', system: buysellads.com}
- {network: buysellads, in: code, has: buysellads.com/ac/bsa.js}

- {network: yandex, in: id, has: yandex_rtb_, match: 'yandex_rtb_(?:R-[A-Z]+-(?P<account>\d+))?', system: yandex.com, slot: true}
- {network: yandex, in: script, has: AdvManager, match: 'blockId["'']?\s*:\s*["'']R-[A-Z]+-(?P<account>\d+)', system: yandex.com}

- {network: affiliate, in: link, has: //amzn.to/}
- {network: affiliate, in: link, has: amazon., match: '//(?:www\.)?amazon\.[a-z.]+/.*[?&]tag=[\w-]+-2\d\b'}
- {network: affiliate, in: link, has: //go.skimresources.com/}
- {network: affiliate, in: link, has: //go.redirectingat.com/}
- {network: affiliate, in: link, has: //www.awin1.com/}
- {network: affiliate, in: link, has: shareasale.com/r.cfm}
- {network: affiliate, in: code, has: .skimlinks.js, match: '(?P<account>\d+X\d+)\.skimlinks\.js', system: skimlinks.com}
- {network: affiliate, in: url, has: amazon-adsystem.com/widgets/, slot: true}

# Further networks, known by their loaders.
- {network: smartadserver, in: url, has: smartadserver.com/}
- {network: smartadserver, in: code, has: sascdn.com/tag/}
- {network: criteo, in: code, has: criteo.net/js/ld/publishertag}
- {network: index, in: url, has: indexww.com/ht/}
- {network: openx, in: url, has: openx.net/w/}
- {network: sharethrough, in: url, has: native.sharethrough.com/}
- {network: teads, in: url, has: a.teads.tv/page/}
- {network: mgid, in: code, has: jsc.mgid.com/}
- {network: revcontent, in: url, has: assets.revcontent.com/}
- {network: nativo, in: url, has: s.ntv.io/serve/}
- {network: zergnet, in: id, has: zergnet-widget, slot: true}

# A site's own containers, which count only where no network's slot is found.
- {network: unknown, in: class, has: ad, match: '^(?:div|aside|section) .*class="(?:[^"]* )?(?:ad[-_]?(?:slot|unit|placeholder)[" ]|advert[" ].*data-ad)', slot: true}
